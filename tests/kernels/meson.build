c_tests += ['kernels/test-sort']
