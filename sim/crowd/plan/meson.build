sim_sources += files(
  'atlas.c',
  'costs.c',
  'dispatch.c',
  'eikonal.c',
  'fields.c',
  'keep.c',
  'network.c',
  'overlay.c',
  'planner.c',
)
