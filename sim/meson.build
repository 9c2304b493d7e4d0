sim_sources = []
sim_needs = [kernels_dep]
subdir('scene')
subdir('tracks')
subdir('asset')
subdir('ground')
subdir('seating')
subdir('streets')
subdir('world')
subdir('crowd')

sim_library = static_library('throng-sim', sim_sources, dependencies: sim_needs)
sim_dep = declare_dependency(link_with: sim_library, dependencies: sim_needs)
