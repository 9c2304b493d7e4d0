motion_sources += files('builder.c', 'buildings.c', 'obstacles.c', 'set.c', 'surfaces.c')
motion_needs += dependency('gdk-pixbuf-2.0', include_type: 'system')
