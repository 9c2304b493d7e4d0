sim_sources += files('atlas.c', 'network.c', 'planner.c')
