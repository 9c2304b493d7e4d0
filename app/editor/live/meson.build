editing_sources += files(
  'activity.c',
  'character-cache.c',
  'live.c',
  'playhead.c',
  'run.c',
  'schedule.c',
)
