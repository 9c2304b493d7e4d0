sim_sources += files(
  'floor-plan.c',
  'floor-picker.c',
  'join.c',
  'movers.c',
  'obstruction.c',
  'roadmap.c',
  'scan.c',
  'seams.c',
  'shape.c',
  'solids.c',
  'spline.c',
  'surface-shapes.c',
  'triangulation.c',
  'wall-grid.c',
  'world.c',
)
sim_needs += dependency('geos', include_type: 'system')
