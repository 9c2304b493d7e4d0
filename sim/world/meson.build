sim_sources += files(
  'wall-grid.c',
  'roadmap.c',
  'shape.c',
  'spline.c',
  'triangulation.c',
  'world.c',
)
sim_needs += dependency('geos', include_type: 'system')
