app_sources += files('program.c')
