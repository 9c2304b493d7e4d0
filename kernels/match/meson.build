kernel_files += ['match/score.cl', 'match/shape.h']
kernels_sources += files('mapping.c')
