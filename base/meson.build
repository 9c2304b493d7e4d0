subdir('os')

base_needs = [
  cc.find_library('m'),
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('cglm', include_type: 'system'),
  dependency('libcjson', include_type: 'system'),
]
base_library = static_library('throng-base',
  files('error.c', 'json.c', 'output.c', 'parallel.c', 'progress.c', 'random.c', 'report.c', 'text.c'),
  os_sources,
  include_directories: root_include,
  dependencies: base_needs,
)
base_dep = declare_dependency(
  link_with: base_library,
  include_directories: root_include,
  dependencies: base_needs,
)
