sim_sources += files('patch.c', 'population.c', 'spots.c')
