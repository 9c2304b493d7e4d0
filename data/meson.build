# Data that is built into the programs is declared beside the code that reads it.
shared_folder = get_option('datadir') / 'throng'

install_subdir('examples', install_dir: shared_folder)
install_subdir('blender', install_dir: shared_folder, exclude_directories: 'throng_crowd/__pycache__')
install_data('completion/throng.bash',
  rename: 'throng',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
install_subdir('../docs', strip_directory: true, install_dir: get_option('datadir') / 'doc/throng')

custom_target('throng.schema.json',
  output: 'throng.schema.json',
  command: [throng_program, 'schema'],
  capture: true,
  install: true,
  install_dir: shared_folder,
)
custom_target('throng.1',
  output: 'throng.1',
  command: [find_program('python3'), files('../tools/make_man.py'), throng_program],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

if adwaita.found()
  subdir('desktop')
endif
