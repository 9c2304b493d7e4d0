c_tests += ['sim/world/test-geometry']
