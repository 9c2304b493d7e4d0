kernel_files += ['match/score.cl', 'match/shape.h']
