kernel_files += ['crowd/state.h', 'world/columns.h']
