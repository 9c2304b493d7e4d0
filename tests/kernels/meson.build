c_tests += ['kernels/test-device', 'kernels/test-sort']
script_tests += ['kernels/test-oclgrind']

executable('drive-kernels', 'drive-kernels.c', dependencies: sim_dep)
