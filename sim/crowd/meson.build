sim_sources += files()
subdir('populate')
subdir('decide')
subdir('plan')
