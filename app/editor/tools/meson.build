editing_sources += files(
  'direct.c',
  'draw.c',
  'layout.c',
  'pieces.c',
  'points.c',
  'select.c',
  'strokes.c',
  'tool.c',
  'toolbox.c',
  'viewpoint.c',
)
