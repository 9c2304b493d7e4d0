c_tests += ['kernels/test-device', 'kernels/test-sort']
script_tests += ['kernels/test-check', 'kernels/test-oclgrind']

executable('drive-kernels', 'drive-kernels.c', dependencies: sim_dep)
shared_module('mock-driver', 'mock-driver.c', c_args: '-DCL_TARGET_OPENCL_VERSION=120',
  dependencies: kernels_needs, override_options: 'b_sanitize=none')
