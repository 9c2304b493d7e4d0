editing_tests = ['test-project', 'test-store']

foreach name : editing_tests
  program = executable('app-editor-' + name, name + '.c', dependencies: [support_dep, editing_dep])
  test('app/editor/' + name, program, env: test_environment, protocol: 'tap', timeout: 600)
endforeach
