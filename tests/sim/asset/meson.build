script_tests += ['sim/asset/test-gltf', 'sim/asset/test-looks', 'sim/asset/test-versions']
c_tests += ['sim/asset/test-takes']
