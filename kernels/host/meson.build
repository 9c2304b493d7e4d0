kernels_sources += files(
  'buffer.c', 'cache.c', 'device.c', 'kernel.c', 'mapping.c', 'program.c', 'sort.c', 'tuning.c',
)
