editor_sources += files('collections.c', 'entries.c', 'form.c', 'pickers.c', 'row.c', 'values.c')
