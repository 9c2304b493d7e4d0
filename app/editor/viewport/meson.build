editing_sources += files(
  'overlays-crowd.c',
  'overlays-floors.c',
  'overlays-world.c',
  'overlays.c',
  'rebuild-task.c',
  'scenery.c',
)
editor_sources += files(
  'actions.c',
  'clip-preview.c',
  'cut-slider.c',
  'playblast-dialog.c',
  'screen.c',
  'viewport.c',
  'workspace.c',
)
editor_sources += gnome.compile_resources('viewport-resources', 'viewport.gresource.xml',
  source_dir: ['.', 'icons', '../timeline'],
  c_name: 'thr_workspace',
)
