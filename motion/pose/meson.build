motion_sources += files('body.c', 'inspect.c', 'legs.c', 'pose.c', 'torso.c')
