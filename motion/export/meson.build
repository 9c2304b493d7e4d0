motion_sources += files(
  'export.c',
  'fbx/body.c',
  'fbx/curves.c',
  'fbx/document.c',
  'fbx/euler.c',
  'fbx/materials.c',
  'fbx/records.c',
  'fbx/writer.c',
  'gltf/body.c',
  'gltf/document.c',
  'gltf/writer.c',
  'keys.c',
  'looks.c',
  'writer.c',
)
motion_needs += dependency('libdeflate', include_type: 'system')
