# `editing_sources` are free of GTK, so that tests can drive them. `editor_sources` are the widgets.
editing_sources = []
editor_sources = files('main.c')
subdir('model')
subdir('store')
subdir('tools')
subdir('live')
subdir('viewport')
subdir('timeline')
subdir('form')
subdir('panels')
subdir('shell')
editor_sources += gnome.compile_resources('editor-resources', 'editor.gresource.xml',
  source_dir: ['.', '../../data/desktop'],
  c_name: 'thr_editor',
)

editing_library = static_library('throng-editing', editing_sources, dependencies: app_dep)
editing_dep = declare_dependency(link_with: editing_library, dependencies: app_dep)
editor_dep = declare_dependency(dependencies: [editing_dep, adwaita])
