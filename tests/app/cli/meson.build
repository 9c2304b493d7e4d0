script_tests += ['app/cli/test_commands']
