motion_sources += files('builder.c', 'buildings.c', 'escalators.c', 'markings.c',
  'movers.c', 'obstacles.c',
  'seating.c', 'set.c', 'streets.c', 'surfaces.c')
