c_tests += ['formats/test-formats']
