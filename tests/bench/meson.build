# Benchmarks are built only when they are run, by `meson test --benchmark`.

detour_crowd = cc.find_library('DetourCrowd', required: false)
if detour_crowd.found() and add_languages('cpp', native: false, required: false)
  bench_simulation = executable('bench-simulation',
    'bench-scenes.c', 'bench-simulation.c', 'detour-crowd.cpp',
    dependencies: [sim_dep, detour_crowd, cc.find_library('Detour')],
    build_by_default: false,
  )
  benchmark('simulation', bench_simulation, env: test_environment, timeout: 1800)
else
  message('The simulation benchmark needs a C++ compiler and DetourCrowd (librecast-dev)')
endif

bench_routing = executable('bench-routing', 'bench-routing.c',
  dependencies: sim_dep,
  build_by_default: false,
)
benchmark('routing', bench_routing, env: test_environment, timeout: 600)

bench_models = executable('bench-models', 'bench-models.c',
  dependencies: support_dep,
  build_by_default: false,
)
benchmark('models', bench_models, env: test_environment, protocol: 'tap', timeout: 1800)

benchmark('demo', test_python, args: files('bench-demo.py'), env: test_environment, timeout: 600)
benchmark('python', test_python, args: files('bench-python.py'), env: test_environment,
  depends: [throng_program, throng_library], timeout: 900)
benchmark('stadium', test_python, args: files('bench-stadium.py'), env: test_environment,
  timeout: 900)
