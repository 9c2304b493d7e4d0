editor_sources += files(
  'collections.c',
  'colours.c',
  'entries.c',
  'form.c',
  'pickers.c',
  'row.c',
  'script.c',
  'values.c',
)
