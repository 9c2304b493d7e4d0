c_tests += ['motion/match/test-matcher', 'motion/match/test-scorer', 'motion/match/test-states']
support_sources += files('plain-score.c')
c_tests += ['motion/match/test-check', 'motion/match/test-layers']

bench_animation = executable('bench-animation',
  'bench-animation.c', 'plain-score.c', '../pose/performers.c',
  dependencies: motion_dep,
  build_by_default: false,
)
benchmark('animation', bench_animation, timeout: 600)

bench_room = executable('bench-room', 'bench-room.c',
  dependencies: motion_dep,
  build_by_default: false,
)
benchmark('room', bench_room, timeout: 600)
