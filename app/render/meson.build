app_sources += files(
  'camera.c',
  'canvas.c',
  'capsules.c',
  'lod.c',
  'drawable.c',
  'figures.c',
  'framing.c',
  'movie.c',
  'occluders.c',
  'painter.c',
  'playblast.c',
  'pose-cache.c',
  'programs.c',
  'renderer.c',
  'set-pieces.c',
  'set-shadow.c',
  'shadows.c',
  'draw-list.c',
  'splats.c',
  'stage.c',
)
app_sources += os_gl_sources
app_sources += gnome.compile_resources('shader-resources', 'shaders/shaders.gresource.xml',
  source_dir: 'shaders',
  c_name: 'thr_shaders',
)
app_needs += dependency('epoxy', include_type: 'system')
