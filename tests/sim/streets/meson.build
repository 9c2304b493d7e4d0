script_tests += ['sim/streets/test-formats', 'sim/streets/test-import', 'sim/streets/test-surfaces']
