script_tests += ['sim/streets/test-import']
