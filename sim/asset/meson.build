sim_sources += files(
  'asset.c',
  'bvh.c',
  'child.c',
  'fbx.c',
  'gltf-data.c',
  'gltf-file.c',
  'gltf-materials.c',
  'gltf-unpack.c',
  'image.c',
  'import-materials.c',
  'import-meshes.c',
  'import.c',
  'materials.c',
  'mesh.c',
  'textures.c',
  'transfer.c',
)
assimp = dependency('assimp', include_type: 'system')
if assimp.version().version_compare('>= 6')
  sim_needs += declare_dependency(compile_args: '-DTHR_ASSIMP_6')
endif
sim_needs += [
  assimp,
  dependency('gdk-pixbuf-2.0', include_type: 'system'),
  dependency('libwebp', include_type: 'system'),
  cc.find_library('meshoptimizer', has_headers: 'meshoptimizer.h'),
]
