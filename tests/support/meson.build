support_sources += files('harness.c')
