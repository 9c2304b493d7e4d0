sim_sources += files(
  'patch.c',
  'placing.c',
  'population.c',
  'rows.c',
  'seat-plan.c',
  'spots.c',
)
