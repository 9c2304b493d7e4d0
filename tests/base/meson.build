c_tests += ['base/test-output', 'base/test-text']
