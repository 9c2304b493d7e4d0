motion_sources += files('clip.c')
