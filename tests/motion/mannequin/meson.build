c_tests += ['motion/mannequin/test-acts', 'motion/mannequin/test-body', 'motion/mannequin/test-moves']
