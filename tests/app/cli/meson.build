script_tests += ['app/cli/test_commands', 'app/cli/test_faults']
