sim_sources += files(
  'advice/clusters.c',
  'advice/congestion.c',
  'advice/reflexes.c',
  'assembly.c',
  'bands.c',
  'bodies.c',
  'control.c',
  'grid.c',
  'agent-pool.c',
  'simulation.c',
  'steering.c',
)
subdir('populate')
subdir('decide')
subdir('plan')
