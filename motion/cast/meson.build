motion_sources += files('character.c')
