c_tests += ['motion/mannequin/test-body', 'motion/mannequin/test-moves']
