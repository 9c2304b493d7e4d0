support_sources += files('harness.c')
support_sources += files('devices.c')
