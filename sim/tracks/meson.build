sim_sources += files(
  'action.c',
  'append.c',
  'binary.c',
  'columns.c',
  'csv.c',
  'delimited.c',
  'edinburgh.c',
  'edits.c',
  'files.c',
  'guess-columns.c',
  'hdf5.c',
  'import.c',
  'read.c',
  'smooth.c',
  'sqlite.c',
  'table.c',
  'table-header.c',
  'tile.c',
  'timing.c',
  'tracks.c',
  'trajnet.c',
)
sim_needs += dependency('libzstd', include_type: 'system')
sim_needs += dependency('sqlite3', include_type: 'system')
sim_needs += dependency('gmodule-no-export-2.0', include_type: 'system')
