c_tests += ['sim/scene/test-document', 'sim/scene/test-scene']
