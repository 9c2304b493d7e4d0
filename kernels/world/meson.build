kernel_files += ['world/plane.h', 'world/roadmap.h', 'world/walls.h']
