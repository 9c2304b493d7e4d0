editing_tests = ['test-project', 'test-store']

foreach name : editing_tests
  program = executable('app-editor-' + name, name + '.c', dependencies: [support_dep, editing_dep])
  test('app/editor/' + name, program, env: test_environment, protocol: 'tap', timeout: 600)
endforeach

fixture_library = static_library('throng-test-editor', 'fixture.c', dependencies: [support_dep, editing_dep])
foreach name : ['test-floors', 'test-live', 'test-scripts', 'test-tools']
  program = executable('app-editor-' + name, name + '.c', link_with: fixture_library,
    dependencies: [support_dep, editing_dep])
  test('app/editor/' + name, program, env: test_environment, protocol: 'tap', timeout: 600)
endforeach

benchmark('edit', executable('bench-edit', 'bench-edit.c', dependencies: editing_dep,
  build_by_default: false), env: test_environment, timeout: 600)

foreach name : ['test_desktop_files', 'test_window']
  test('app/editor/' + name, test_python, args: files(name + '.py'), env: test_environment,
    protocol: 'tap', timeout: 900, suite: 'outside', priority: 1)
endforeach
