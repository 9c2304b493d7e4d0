editor_sources += files(
  'activity.c',
  'application.c',
  'commands.c',
  'editing.c',
  'exporting.c',
  'importing.c',
  'job.c',
  'opening.c',
  'saving.c',
  'widgets.c',
  'window.c',
)
