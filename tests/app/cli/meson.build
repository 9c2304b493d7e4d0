script_tests += ['app/cli/test_commands', 'app/cli/test_faults']
script_tests += ['app/cli/test_inspect']
script_tests += ['app/cli/test_own_speed']
