sim_sources += files(
  'asset.c',
  'bvh.c',
  'child.c',
  'import-materials.c',
  'import-meshes.c',
  'import.c',
  'mesh.c',
  'textures.c',
  'transfer.c',
)
sim_needs += dependency('assimp', include_type: 'system')
