project('throng', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'buildtype=debugoptimized', 'warning_level=2'],
)

cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="throng"',
  '-DG_LOG_DOMAIN="Throng"',
  '-DTHR_VERSION="@0@"'.format(meson.project_version()),
  # The API levels of Debian 12: newer headers then neither deprecate what we use nor offer more.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74', '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2', '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DGDK_PIXBUF_VERSION_MIN_REQUIRED=GDK_PIXBUF_VERSION_2_40',
  cc.get_supported_arguments(
    '-Wshadow', '-Wmissing-prototypes', '-Wstrict-prototypes', '-Wformat=2', '-Wvla',
    '-Wno-format-nonliteral', '-Wno-missing-field-initializers', '-Wno-missing-braces',
    '-fno-math-errno',
    # Fused multiply-adds would make results depend on the processor that built the program.
    '-ffp-contract=off',
  ),
  language: 'c',
)

if get_option('portable')
  add_project_arguments('-include', meson.project_source_root() / 'base/os/old-glibc.h', language: 'c')
endif

root_include = include_directories('.')

# Where the command and the library are installed.
wheel = get_option('wheel')
program_folder = get_option('bindir')
library_folder = get_option('libdir')
if wheel
  python = import('python').find_installation(pure: false)
  program_folder = python.get_install_dir() / 'throng/bin'
  library_folder = python.get_install_dir() / 'throng/lib'
endif

# Each folder may use only those before it.
subdir('base')
subdir('kernels')
subdir('sim')
subdir('motion')
subdir('app')

throng_program = executable('throng', cli_sources, dependencies: app_dep, install: true,
  install_dir: program_folder)
programs = [throng_program, throng_library]
if wheel
  subdir('python')
  subdir_done()
endif

# Only the editor needs GTK: a farm node builds `throng` without it.
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system',
  required: get_option('editor'))
if adwaita.found()
  subdir('app/editor')
  editor_program = executable('throng-editor', editor_sources, dependencies: editor_dep,
    install: true)
  programs += editor_program
endif

subdir('data')
subdir('po')
alias_target('programs', programs, translations[0])

cunit = dependency('cunit', include_type: 'system', required: get_option('tests'))
if cunit.found()
  subdir('tests')
endif
