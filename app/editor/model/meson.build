editing_sources += files(
  'clipboard.c',
  'file-names.c',
  'history.c',
  'imports.c',
  'items.c',
  'offers.c',
  'places.c',
  'project.c',
  'references.c',
  'repair.c',
)
