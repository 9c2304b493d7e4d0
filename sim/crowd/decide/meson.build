sim_sources += files(
  'director.c',
  'gatherings.c',
  'itineraries.c',
  'marks.c',
  'behaviour-tables.c',
  'places.c',
  'sites.c',
  'sampled-path.c',
  'site-grid.c',
)
