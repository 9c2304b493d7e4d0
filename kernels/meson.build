kernels_sources = []
# OpenCL C files, named from this folder. They are embedded under /throng/kernels.
kernel_files = []
subdir('host')
subdir('common')
subdir('world')
subdir('crowd')
subdir('match')

kernel_entries = []
foreach name : kernel_files
  kernel_entries += '<file>@0@</file>'.format(name)
endforeach
kernels_sources += gnome.compile_resources('kernel-resources',
  configure_file(
    input: 'kernels.gresource.xml.in',
    output: 'kernels.gresource.xml',
    configuration: {'FILES': ''.join(kernel_entries)},
  ),
  source_dir: '.',
  c_name: 'thr_kernels',
)

kernels_needs = [base_dep, dependency('OpenCL', include_type: 'system')]
kernels_library = static_library('throng-kernels', kernels_sources,
  c_args: '-DCL_TARGET_OPENCL_VERSION=120',
  dependencies: kernels_needs,
)
kernels_dep = declare_dependency(link_with: kernels_library, dependencies: kernels_needs)
