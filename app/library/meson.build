library_map = meson.current_source_dir() / 'throng.map'
throng_library = shared_library('throng', files('setup.c', 'sim.c'),
  dependencies: check_dep,
  link_args: '-Wl,--version-script=' + library_map,
  link_depends: library_map,
  version: '1.0.0',
  install: true,
)
install_headers('throng.h')

# Named by flags, so that its users need none of our own dependencies' headers.
import('pkgconfig').generate(
  name: 'throng',
  description: 'Crowd simulation and animation',
  libraries: ['-L${libdir}', '-lthrong'],
)
