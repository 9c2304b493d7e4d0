motion_sources += files('builder.c', 'buildings.c', 'obstacles.c', 'set.c', 'surfaces.c')
