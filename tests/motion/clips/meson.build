c_tests += ['motion/clips/test-takes']
