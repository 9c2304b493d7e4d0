c_tests += ['motion/match/test-matcher', 'motion/match/test-scorer', 'motion/match/test-states']
support_sources += files('plain-score.c')
