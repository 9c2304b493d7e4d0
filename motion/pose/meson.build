motion_sources += files(
  'arm.c',
  'body.c',
  'creature.c',
  'inspect.c',
  'leg-chain.c',
  'legs.c',
  'live.c',
  'pose.c',
  'seat.c',
  'shared.c',
  'torso.c',
  'trim.c',
)
