script_tests += ['python/test_package']
