kernels_sources += files('buffer.c', 'device.c', 'kernel.c', 'program.c', 'sort.c')
