c_tests += ['motion/set/test-set']
