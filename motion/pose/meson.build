motion_sources += files(
  'body.c',
  'creature.c',
  'inspect.c',
  'leg-chain.c',
  'legs.c',
  'live.c',
  'pose.c',
  'torso.c',
)
