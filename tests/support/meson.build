support_sources += files('harness.c')
support_sources += files('crowds.c', 'devices.c')
script_tests += ['support/test-counting']
