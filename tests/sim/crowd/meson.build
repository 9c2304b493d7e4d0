c_tests += [
  'sim/crowd/test-clusters',
  'sim/crowd/test-control',
  'sim/crowd/test-dense',
  'sim/crowd/test-kernels',
  'sim/crowd/test-models',
  'sim/crowd/test-options',
  'sim/crowd/test-reference-scenes',
  'sim/crowd/test-simulation',
  'sim/crowd/test-steering',
]
script_tests += ['sim/crowd/test-formations', 'sim/crowd/test-movers', 'sim/crowd/test-runs']
support_sources += files('reciprocal.c', 'reference-scenes.c', 'states.c')
