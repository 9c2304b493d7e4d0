library_map = meson.current_source_dir() / 'throng.map'
throng_library = shared_library('throng',
  files(
    'agents.c',
    'calls.c',
    'ground.c',
    'jobs.c',
    'reading.c',
    'setup.c',
    'sim.c',
    'track-set.c',
    'troupe.c',
  ),
  dependencies: app_dep,
  link_args: '-Wl,--version-script=' + library_map,
  link_depends: library_map,
  install: true,
  install_dir: library_folder,
  # A version brings symbolic links, which a wheel cannot hold.
  kwargs: wheel ? {} : {'version': '1.0.0'},
)
if wheel
  subdir_done()
endif
install_headers('throng.h')

# Named by flags, so that its users need none of our own dependencies' headers.
import('pkgconfig').generate(
  name: 'throng',
  description: 'Crowd simulation and animation',
  libraries: ['-L${libdir}', '-lthrong'],
)
