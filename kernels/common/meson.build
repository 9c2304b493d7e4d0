kernel_files += [
  'common/lanes.cl',
  'common/plane.cl',
  'common/prelude.cl',
  'common/probe.cl',
  'common/random.cl',
  'common/sort.cl',
]
