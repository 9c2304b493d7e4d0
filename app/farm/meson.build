app_sources += files('launch.c', 'script.c', 'stamps.c')
