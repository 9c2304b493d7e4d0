sim_sources += files('geojson.c', 'labels.c', 'map.c', 'osm.c', 'plots.c', 'streets.c')
