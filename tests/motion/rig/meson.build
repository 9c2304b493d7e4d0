support_sources += files('disguise.c')
c_tests += ['motion/rig/test-import']
