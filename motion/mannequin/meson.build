motion_sources += files('joints.c', 'mannequin.c')
