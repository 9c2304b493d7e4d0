script_tests += ['sim/asset/test-gltf', 'sim/asset/test-looks']
c_tests += ['sim/asset/test-takes']
