kernel_files += ['match/score.cl', 'match/features.h']
