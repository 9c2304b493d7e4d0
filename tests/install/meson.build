script_tests += ['install/test_install', 'install/test_packages']
