sim_sources += files(
  'breaks.c',
  'contours.c',
  'escalator.c',
  'floors.c',
  'guess.c',
  'layers.c',
  'levels.c',
  'ranks.c',
  'scenery.c',
  'spans.c',
  'surface.c',
  'terrain.c',
)
