app_sources += files('ranges.c', 'shot.c')
