test('app/library/test-library',
  executable('test-library', 'test-library.c', dependencies: support_dep, link_with: throng_library),
  env: test_environment, protocol: 'tap', timeout: 600)

# The install test builds the example as its readers would; here it is built for the linter.
executable('library-example', '../../../data/examples/library.c',
  include_directories: '../../../app/library', link_with: throng_library)
