sim_sources += files(
  'route-finder.c',
  'route-table.c',
  'surface-costs.c',
  'costs.c',
  'dispatch.c',
  'eikonal.c',
  'fields.c',
  'floors.c',
  'keep.c',
  'visibility-graph.c',
  'overlay.c',
  'planner.c',
)
