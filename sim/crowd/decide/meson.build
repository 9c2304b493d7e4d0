sim_sources += files('itineraries.c', 'places.c', 'trail.c')
