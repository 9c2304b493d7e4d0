c_tests += ['kernels/test-device', 'kernels/test-sort']
