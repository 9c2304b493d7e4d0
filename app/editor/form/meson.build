editor_sources += files('collections.c', 'entries.c', 'pickers.c', 'row.c', 'values.c')
