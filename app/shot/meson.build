app_sources += files('bake.c', 'kept-tracks.c', 'ranges.c', 'shot.c')
