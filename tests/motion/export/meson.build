c_tests += ['motion/export/test-export', 'motion/export/test-writers']
script_tests += ['motion/export/test-readers']
support_sources += files('acrobats.c')

# Prints where joints and vertices ought to be, for test-readers.py.
executable('export-truth', 'export-truth.c', 'acrobats.c', dependencies: motion_dep)
