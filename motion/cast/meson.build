motion_sources += files('character-clips.c', 'character.c')
motion_sources += files('cast.c')
