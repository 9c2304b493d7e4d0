editing_sources += files('drafts.c', 'preferences.c', 'scene-file.c')
