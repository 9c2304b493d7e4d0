script_tests += ['po/test-translations']
