script_tests += ['app/farm/test_farm']
