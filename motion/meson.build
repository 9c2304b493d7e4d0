motion_sources = []
motion_needs = [sim_dep]
subdir('rig')
subdir('clips')
subdir('mannequin')
subdir('props')
subdir('cast')
subdir('set')
subdir('match')
subdir('pose')
subdir('export')

motion_library = static_library('throng-motion', motion_sources, dependencies: motion_needs)
motion_dep = declare_dependency(link_with: motion_library, dependencies: motion_needs)
