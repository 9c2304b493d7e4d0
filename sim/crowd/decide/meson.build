sim_sources += files('gatherings.c', 'itineraries.c', 'places.c', 'trail.c')
