support_sources += files('footwork.c', 'troupe.c')

# Not a test: it prints figures for tuning.
executable('measure', 'measure.c', 'footwork.c', 'troupe.c', dependencies: app_dep)
