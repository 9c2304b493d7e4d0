c_tests += ['sim/ground/test-terrain']
