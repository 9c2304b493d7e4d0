editor_sources += files(
  'agent.c',
  'characters.c',
  'export-dialog.c',
  'export-request.c',
  'findings.c',
  'inspector.c',
  'outliner.c',
  'problems.c',
  'start.c',
)
