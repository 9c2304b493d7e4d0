editing_sources += files('character-cache.c', 'live.c', 'playhead.c', 'run.c', 'schedule.c')
