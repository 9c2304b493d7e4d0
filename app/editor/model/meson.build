editing_sources += files(
  'clipboard.c',
  'file-names.c',
  'history.c',
  'items.c',
  'mend.c',
  'places.c',
  'project.c',
  'references.c',
)
