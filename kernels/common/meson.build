kernel_files += ['common/lanes.cl', 'common/prelude.cl', 'common/random.cl', 'common/sort.cl']
