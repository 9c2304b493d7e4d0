script_tests += ['sim/seating/test-seating']
