motion_sources += files()
