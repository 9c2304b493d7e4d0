kernels_sources += files(
  'buffer.c', 'cache.c', 'device.c', 'kernel.c', 'program.c', 'sort.c', 'tuning.c',
)
