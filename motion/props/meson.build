motion_sources += files('fit.c', 'grips.c', 'modeller.c', 'prop.c', 'shapes-held.c', 'shapes-worn.c')
