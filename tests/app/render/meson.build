c_tests += ['app/render/test-framing', 'app/render/test-renderer']
script_tests += ['app/render/test-command']

# Not a test: it draws contact sheets to be looked at.
executable('sheet', 'sheet.c', dependencies: app_dep)

benchmark('scrub', executable('bench-scrub', 'bench-scrub.c', dependencies: app_dep,
  build_by_default: false), workdir: meson.project_source_root(), timeout: 600)
