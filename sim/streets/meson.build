subdir('read')
sim_sources += files('crossings.c', 'map.c', 'osm-tags.c', 'parts.c', 'paving.c', 'plots.c',
  'projection.c', 'shores.c', 'streets.c', 'strips.c', 'surface-tags.c')
