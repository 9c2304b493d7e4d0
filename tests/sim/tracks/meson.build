c_tests += ['sim/tracks/test-import', 'sim/tracks/test-tracks']
