c_tests += ['sim/tracks/test-edits', 'sim/tracks/test-import', 'sim/tracks/test-tracks']
