sim_sources += files(
  'cue-tables.c',
  'director.c',
  'furniture-tables.c',
  'program.c',
  'gatherings.c',
  'itineraries.c',
  'marks.c',
  'behaviour-tables.c',
  'places.c',
  'sites.c',
  'sampled-path.c',
  'site-grid.c',
)
