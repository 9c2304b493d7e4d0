sim_sources += files(
  'entries.c',
  'find.c',
  'front.c',
  'probe.c',
  'seat-grid.c',
  'seats.c',
  'stand-faces.c',
  'stand.c',
)
