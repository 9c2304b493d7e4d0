c_tests += ['sim/tracks/test-edits', 'sim/tracks/test-foreign', 'sim/tracks/test-import']
c_tests += ['sim/tracks/test-tracks']
script_tests += ['sim/tracks/test-containers']
