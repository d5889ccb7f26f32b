# Each target replays its corpus as a test. scripts/fuzz links the same code with libFuzzer.
fuzz_support = declare_dependency(
  link_with: static_library('fuzz-support', 'fuzz.c', 'scenery.c', dependencies: daemon),
  dependencies: daemon,
)
fuzz_replay = static_library('fuzz-replay', 'replay.c', dependencies: daemon)
request_mutator = static_library('fuzz-mutator', 'mutator.c', dependencies: protocol)

# A name, and the mutator that it has besides libFuzzer's own.
fuzz_targets = {
  'config': [],
  'exif': [],
  'image': [],
  'requests': [request_mutator],
  'state': [request_mutator],
  'text': [],
}
if have_lcdproc
  fuzz_targets += {'lcdproc': []}
endif
if have_mqtt
  fuzz_targets += {'mqtt': []}
endif

foreach name, mutator : fuzz_targets
  target = static_library('target-' + name, name + '.c', dependencies: daemon)
  test('fuzz-' + name,
    executable('replay-' + name, link_whole: [fuzz_replay, target], dependencies: fuzz_support),
    args: meson.current_source_dir() / 'corpus' / name,
    suite: 'unit',
    timeout: 600,
  )
  if cc.get_id() == 'clang'
    executable('fuzz-' + name,
      link_whole: [target, mutator],
      link_args: '-fsanitize=fuzzer',
      dependencies: fuzz_support,
      build_by_default: false,
    )
  endif
endforeach
