fuzz_readers = static_library('fuzz-readers', 'readers.c', dependencies: motion_dep)
test('fuzz/test-found',
  executable('test-found', 'test-found.c', dependencies: support_dep, link_with: fuzz_readers),
  env: test_environment, protocol: 'tap', timeout: 600)

# Only clang can link it: see tools/fuzz.sh.
executable('fuzz', 'fuzz.c', dependencies: motion_dep, link_with: fuzz_readers,
  link_args: '-fsanitize=fuzzer', build_by_default: false)
