c_tests += ['motion/pose/test-pose']
support_sources += files('footwork.c', 'stage.c', 'troupe.c')

# Not a test: it prints figures for tuning.
executable('measure', 'measure.c', 'footwork.c', 'troupe.c', dependencies: app_dep)
