script_tests += ['app/shot/test_real_bakes']
c_tests += ['app/shot/test-fall-back']
