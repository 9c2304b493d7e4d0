c_tests += ['motion/cast/test-cast']
c_tests += ['motion/cast/test-character']
c_tests += ['motion/cast/test-corrections']
c_tests += ['motion/cast/test-style']
