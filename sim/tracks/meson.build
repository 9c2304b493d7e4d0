sim_sources += files(
  'append.c',
  'binary.c',
  'csv.c',
  'edits.c',
  'files.c',
  'import.c',
  'read.c',
  'smooth.c',
  'table.c',
  'table-head.c',
  'tile.c',
  'tracks.c',
)
sim_needs += dependency('libzstd', include_type: 'system')
