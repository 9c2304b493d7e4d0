support_sources += files('ghosts.c')
c_tests += [
  'sim/world/test-geometry',
  'sim/world/test-population',
  'sim/world/test-roadmap',
  'sim/world/test-routes',
]
