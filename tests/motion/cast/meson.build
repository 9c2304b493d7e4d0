c_tests += ['motion/cast/test-cast']
