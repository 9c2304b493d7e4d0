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
  'table-header.c',
  'tile.c',
  'tracks.c',
)
sim_needs += dependency('libzstd', include_type: 'system')
