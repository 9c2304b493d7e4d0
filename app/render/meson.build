app_sources += files(
  'camera.c',
  'canvas.c',
  'context.c',
  'detail.c',
  'drawable.c',
  'figures.c',
  'programs.c',
  'renderer.c',
  'shadows.c',
)
app_sources += gnome.compile_resources('shader-resources', 'shaders/shaders.gresource.xml',
  source_dir: 'shaders',
  c_name: 'thr_shaders',
)
app_needs += [
  dependency('epoxy', include_type: 'system'),
  dependency('gdk-pixbuf-2.0', include_type: 'system'),
  cc.find_library('meshoptimizer', has_headers: 'meshoptimizer.h'),
]
