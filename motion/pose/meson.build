motion_sources += files('body.c', 'feet.c', 'legs.c', 'pose.c')
