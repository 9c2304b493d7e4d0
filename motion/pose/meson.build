motion_sources += files('body.c', 'legs.c', 'pose.c')
