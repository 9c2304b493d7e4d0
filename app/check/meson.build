# Apart from the rest of app/, because libthrong needs it too.
check_library = static_library('throng-check',
  files('check.c', 'runner.c', 'trial-primitives.c', 'trial-scenes.c'),
  dependencies: motion_dep,
)
check_dep = declare_dependency(link_with: check_library, dependencies: motion_dep)
