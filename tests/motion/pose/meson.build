c_tests += [
  'motion/pose/test-actions',
  'motion/pose/test-creatures',
  'motion/pose/test-floors',
  'motion/pose/test-ground',
  'motion/pose/test-live',
  'motion/pose/test-pose',
  'motion/pose/test-props',
  'motion/pose/test-room',
  'motion/pose/test-seats',
  'motion/pose/test-shared',
  'motion/pose/test-short-legs',
]
support_sources += files('contact.c', 'footwork.c', 'soles.c', 'stage.c', 'performers.c', 'quadruped.c')

# Not a test: it prints figures for tuning.
executable('measure', 'measure.c', 'footwork.c', 'soles.c', 'performers.c', dependencies: app_dep)
