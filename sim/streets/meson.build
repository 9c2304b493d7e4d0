sim_sources += files('geojson.c', 'osm-tags.c', 'map.c', 'osm.c', 'plots.c', 'streets.c')
