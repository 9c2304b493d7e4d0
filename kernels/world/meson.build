kernel_files += [
  'world/decide.cl',
  'world/funnel.cl',
  'world/journey.h',
  'world/marks.cl',
  'world/plan.cl',
  'world/plane.h',
  'world/roadmap.h',
  'world/trail.cl',
  'world/walls.h',
  'world/wayfinding.cl',
]
