suite_main = declare_dependency(
  link_whole: static_library('suite', 'support/suite.c',
    include_directories: root,
    dependencies: check,
  ),
  include_directories: root,
  dependencies: check,
)

# Each folder adds its Check programs: a name, and the sources and dependencies of each.
unit_tests = {}

subdir('protocol')
subdir('sim')
subdir('bus')
subdir('controllers')
subdir('diagnose')
subdir('draw')
subdir('service')
subdir('settings')
subdir('clients')
if have_lcdproc
  subdir('lcdproc')
endif

foreach name, parts : unit_tests
  test(name,
    executable('test-' + name, parts['sources'], dependencies: [suite_main, parts['dependencies']]),
    suite: 'unit',
    timeout: 600,
  )
endforeach

# It stands in front of a sanitizer's allocator, and is called before that has started.
shared_module('scarce-memory', 'support/scarce_memory.c', override_options: ['b_sanitize=none'])

subdir('bench')
subdir('fuzz')
subdir('e2e')
