sim_sources += files(
  'director.c',
  'gatherings.c',
  'itineraries.c',
  'marks.c',
  'minds.c',
  'places.c',
  'sites.c',
  'trail.c',
  'vicinity.c',
)
