app_sources = []
subdir('check')
app_needs = [check_dep]
subdir('farm')
subdir('program')
subdir('render')
subdir('shot')

app_library = static_library('throng-app', app_sources, dependencies: app_needs)
app_dep = declare_dependency(link_with: app_library, dependencies: app_needs)

subdir('cli')
subdir('library')
