editing_sources += files('live.c', 'playhead.c', 'take.c', 'wardrobe.c')
