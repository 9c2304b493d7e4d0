c_tests += [
  'sim/crowd/test-control',
  'sim/crowd/test-kernels',
  'sim/crowd/test-reference-scenes',
  'sim/crowd/test-simulation',
  'sim/crowd/test-steering',
]
script_tests += ['sim/crowd/test-runs']
