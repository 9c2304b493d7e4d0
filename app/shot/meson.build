app_sources += files('bake.c', 'choice.c', 'kept-tracks.c', 'ranges.c', 'shards.c', 'shot.c')
