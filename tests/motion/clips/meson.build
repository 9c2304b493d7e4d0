c_tests += ['motion/clips/test-takes']
c_tests += ['motion/clips/test-kinds']
support_sources += files('acting.c')
