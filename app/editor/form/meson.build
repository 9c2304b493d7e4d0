editor_sources += files(
  'collections.c',
  'entries.c',
  'form.c',
  'pickers.c',
  'row.c',
  'script.c',
  'values.c',
)
