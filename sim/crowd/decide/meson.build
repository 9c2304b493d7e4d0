sim_sources += files('gatherings.c', 'itineraries.c', 'marks.c', 'places.c', 'trail.c')
