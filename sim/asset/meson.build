sim_sources += files('mesh.c')
