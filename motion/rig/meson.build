motion_sources += files('model.c', 'skeleton.c')
