sim_sources += files('crs.c', 'elements.c', 'geojson.c', 'overpass.c', 'pbf.c', 'read.c', 'unpack.c',
  'xml.c')
sim_sources += generator(find_program('protoc-c'),
  output: ['@BASENAME@.pb-c.c', '@BASENAME@.pb-c.h'],
  arguments: ['--proto_path=' + meson.current_source_dir(), '--c_out=@BUILD_DIR@', '@PLAINNAME@'],
).process('pbf.proto')
sim_needs += [
  dependency('libprotobuf-c', include_type: 'system'),
  dependency('liblzma', include_type: 'system'),
  dependency('gmodule-no-export-2.0', include_type: 'system'),
  cc.find_library('bz2'),
]
