kernel_files += [
  'crowd/anticipate.cl',
  'crowd/anticipate.h',
  'crowd/arrange.cl',
  'crowd/body.h',
  'crowd/flow.h',
  'crowd/grid.h',
  'crowd/move.cl',
  'crowd/neighbours.cl',
  'crowd/perceive.cl',
  'crowd/state.h',
  'crowd/walls.cl',
  'world/columns.h',
]
