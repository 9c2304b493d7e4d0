sim_sources += files(
  'atlas.c',
  'costs.c',
  'eikonal.c',
  'fields.c',
  'keep.c',
  'network.c',
  'planner.c',
)
