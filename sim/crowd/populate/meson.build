sim_sources += files(
  'patch.c',
  'population.c',
  'rows.c',
  'spots.c',
)
