foreach name : ['test-library', 'test-random-calls']
  test('app/library/' + name,
    executable(name, name + '.c', dependencies: support_dep, link_with: throng_library),
    env: test_environment, protocol: 'tap', timeout: 600)
endforeach

# The example with the header as it was first released. The install test builds it as its readers
# would, with today's.
test('app/library/released-header',
  executable('library-example', '../../../data/examples/library.c',
    include_directories: '../../formats/library-1', link_with: throng_library),
  env: test_environment, timeout: 600)
