# The tree mirrors the source. Each folder lists its tests, named from here, in `c_tests` (CUnit
# programs) or `script_tests` (Python, for whole programs), and code that tests share in
# `support_sources`. Both kinds report in TAP.
c_tests = []
script_tests = []
support_sources = []
subdir('support')
subdir('base')
subdir('kernels')
subdir('sim/scene')
subdir('sim/tracks')
subdir('sim/asset')
subdir('sim/ground')
subdir('sim/seating')
subdir('sim/streets')
subdir('sim/world')
subdir('sim/crowd')
subdir('motion/rig')
subdir('motion/clips')
subdir('motion/mannequin')
subdir('motion/cast')
subdir('motion/set')
subdir('motion/match')
subdir('motion/pose')
subdir('motion/export')
subdir('app/render')
subdir('app/shot')
subdir('app/cli')
subdir('formats')
subdir('install')
subdir('python')
subdir('app/farm')
subdir('po')

test_needs = [app_dep, cunit]
support_library = static_library('throng-test-support', support_sources, dependencies: test_needs)
support_dep = declare_dependency(link_with: support_library, dependencies: test_needs)

test_environment = environment({
  'THRONG_SOURCE': meson.project_source_root(),
  'THRONG_BUILD': meson.project_build_root(),
  'XDG_CACHE_HOME': meson.project_build_root() / 'test-cache',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
  'LC_ALL': 'C.UTF-8',
  'THRONG_SANITIZERS': get_option('b_sanitize'),
})

# These spend their time in other programs (Blender, Oclgrind, the measuring tools, a compiler) or in
# kernels, which no sanitizer sees, so `./run sanitize` leaves them out. They are also the longest,
# and start first.
outside_tests = [
  'install/test_install',
  'kernels/test-check',
  'kernels/test-oclgrind',
  'app/farm/test_farm',
  'app/shot/test_real_bakes',
  'motion/export/test-crowd',
  'motion/export/test-pipelines',
  'motion/export/test-readers',
  'python/test_package',
  'sim/crowd/test-clusters',
  'sim/crowd/test-models',
  'sim/crowd/test-reference-scenes',
  'sim/crowd/test-runs',
  'sim/crowd/test-steering',
  'sim/seating/test-seating',
  'sim/world/test-directed-runs',
  'sim/world/test-behaviour',
  'sim/world/test-floors',
]

foreach name : c_tests
  outside = name in outside_tests
  program = executable(name.replace('/', '-'), name + '.c', dependencies: support_dep)
  test(name, program, env: test_environment, protocol: 'tap', timeout: 600,
    suite: outside ? 'outside' : [], priority: outside ? 1 : 0)
endforeach

# Debian's own Python, which sees Debian's modules.
test_python = find_program('/usr/bin/python3', 'python3')
foreach name : script_tests
  outside = name in outside_tests
  test(name, test_python, args: files(name + '.py'), env: test_environment, protocol: 'tap',
    timeout: 900, suite: outside ? 'outside' : [], priority: outside ? 1 : 0)
endforeach

if adwaita.found()
  subdir('app/editor')
endif
subdir('app/library')
subdir('fuzz')
subdir('bench')
