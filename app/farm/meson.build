app_sources += files('assets.c', 'launch.c', 'needs.c', 'script.c', 'sheet.c', 'stamps.c', 'sweep.c')
app_sources += gnome.compile_resources('farm-resources', 'farm.gresource.xml', c_name: 'thr_farm')
