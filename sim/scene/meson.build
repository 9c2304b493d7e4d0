sim_sources += files(
  'document.c',
  'fields.c',
  'fields-characters.c',
  'fields-groups.c',
  'fields-scene.c',
  'fields-set.c',
  'fields-settings.c',
  'read-points.c',
  'read-references.c',
  'read-values.c',
  'reader.c',
  'scene.c',
)
