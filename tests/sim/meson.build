sim_host = declare_dependency(
  link_with: static_library(
    'sim-host',
    'host.c',
    'trace.c',
    dependencies: backends,
  ),
  dependencies: backends,
)

sim_replay = executable('sim-replay', 'replay.c', dependencies: sim_host)

sim_fixture = declare_dependency(
  link_with: static_library('sim-fixture', 'fixture.c', dependencies: [sim_host, check]),
  dependencies: sim_host,
)

foreach part : [
  'faults',
  'module',
  'st7920_basic',
  'st7920_buses',
  'st7920_extended',
  't6963c_commands',
  't6963c_glass',
  'variants',
  'wiring',
]
  unit_tests += {
    'sim-' + part.replace('_', '-'): {
      'sources': files('test_' + part + '.c'),
      'dependencies': [sim_fixture],
    },
  }
endforeach
