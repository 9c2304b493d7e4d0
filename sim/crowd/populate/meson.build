sim_sources += files(
  'patch.c',
  'placing.c',
  'population.c',
  'rows.c',
  'spots.c',
)
