script_tests += ['install/test_install']
