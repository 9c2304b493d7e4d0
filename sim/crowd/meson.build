sim_sources += files('roster.c', 'simulation.c', 'steering.c')
subdir('populate')
subdir('decide')
subdir('plan')
