editor_sources += files(
  'agent.c',
  'characters.c',
  'export-dialog.c',
  'export-order.c',
  'findings.c',
  'inspector.c',
  'outliner.c',
  'problems.c',
  'start.c',
)
