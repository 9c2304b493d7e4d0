motion_sources += files('figure.c', 'footwork.c', 'gait.c', 'idle.c', 'joints.c', 'mannequin.c',
  'repertoire.c', 'routine.c')
