motion_sources += files('character.c')
motion_sources += files('cast.c')
