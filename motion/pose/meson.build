motion_sources += files('body.c', 'inspect.c', 'legs.c', 'live.c', 'pose.c', 'torso.c')
