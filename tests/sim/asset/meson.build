script_tests += ['sim/asset/test-gltf', 'sim/asset/test-looks', 'sim/asset/test-versions']
script_tests += ['sim/asset/test-variety']
c_tests += ['sim/asset/test-takes']
