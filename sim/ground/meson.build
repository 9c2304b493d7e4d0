sim_sources += files('floors.c', 'guess.c', 'levels.c', 'rings.c', 'scenery.c', 'surface.c', 'terrain.c')
