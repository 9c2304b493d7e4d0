editing_sources += files(
  'direct.c',
  'draw.c',
  'layout.c',
  'proxies.c',
  'points.c',
  'select.c',
  'strokes.c',
  'tool.c',
  'toolbox.c',
  'viewpoint.c',
)
