support_sources += files('film.c', 'ghosts.c')
c_tests += [
  'sim/world/test-behaviour',
  'sim/world/test-fields',
  'sim/world/test-geometry',
  'sim/world/test-journal',
  'sim/world/test-marks',
  'sim/world/test-population',
  'sim/world/test-roadmap',
  'sim/world/test-routes',
  'sim/world/test-site-grid',
]
script_tests += ['sim/world/test-directed-runs', 'sim/world/test-floors', 'sim/world/test-scripts']
