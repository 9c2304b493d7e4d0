# Only for the wheel, which pyproject.toml has meson-python build. Within the package, bin/ and lib/
# lie as they do in any installation, so the library finds the command for its checks of a device.
python.install_sources(
  files(
    'throng/__init__.py',
    'throng/__main__.py',
    'throng/_jobs.py',
    'throng/_library.py',
    'throng/_plot.py',
    'throng/picture.py',
    'throng/py.typed',
    'throng/scene.py',
    'throng/sim.py',
    'throng/tracks.py',
  ),
  subdir: 'throng',
)
