# What a desktop needs to show the editor and to open scenes with it.
data_folder = get_option('datadir')

i18n.merge_file(
  input: 'org.throng.Editor.desktop.in',
  output: 'org.throng.Editor.desktop',
  type: 'desktop',
  po_dir: meson.project_source_root() / 'po',
  install: true,
  install_dir: data_folder / 'applications',
)
i18n.merge_file(
  input: 'org.throng.Editor.metainfo.xml.in',
  output: 'org.throng.Editor.metainfo.xml',
  po_dir: meson.project_source_root() / 'po',
  install: true,
  install_dir: data_folder / 'metainfo',
)
install_data('org.throng.Editor.svg', install_dir: data_folder / 'icons/hicolor/scalable/apps')
install_data('org.throng.Editor.mime.xml',
  rename: 'org.throng.Editor.xml',
  install_dir: data_folder / 'mime/packages',
)
