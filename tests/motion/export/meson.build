c_tests += ['motion/export/test-export', 'motion/export/test-reduce', 'motion/export/test-writers']
script_tests += [
  'motion/export/test-crowd',
  'motion/export/test-moving-parts',
  'motion/export/test-pipelines',
  'motion/export/test-readers',
  'motion/export/test-usd',
]
support_sources += files('acrobats.c')

# Prints where joints and vertices ought to be, for test-readers.py.
executable('export-truth', 'export-truth.c', 'acrobats.c', dependencies: motion_dep)

benchmark('export', find_program('/usr/bin/python3', 'python3'), args: files('bench-export.py'),
  env: {'THRONG_BUILD': meson.project_build_root(), 'PYTHONDONTWRITEBYTECODE': '1'},
  depends: throng_program,
  timeout: 3600,
)
