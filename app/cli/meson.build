cli_sources = files(
  'bake-options.c',
  'bake.c',
  'check.c',
  'devices.c',
  'inspect.c',
  'main.c',
  'options.c',
  'progress.c',
  'render.c',
  'schema.c',
  'simulate.c',
  'summary.c',
)
