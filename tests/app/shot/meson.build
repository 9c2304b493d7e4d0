script_tests += ['app/shot/test_real_bakes']
