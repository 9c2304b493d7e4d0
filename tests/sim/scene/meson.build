c_tests += ['sim/scene/test-document', 'sim/scene/test-generated', 'sim/scene/test-scene']
