kernels_sources += files(
  'buffer.c',
  'cache.c',
  'device.c',
  'device-list.c',
  'embedded.c',
  'kernel.c',
  'mapping.c',
  'program.c',
  'proof.c',
  'sort.c',
  'tuning.c',
)
# The scenes on which app/check/ tries a device. They are here so that a verdict's key covers them.
kernel_files += 'trials.json'
