subdir('board')

bus_setups = declare_dependency(
  link_with: static_library('bus-setups', 'desk.c', 'setups.c', dependencies: backends),
  dependencies: backends,
)
skippable_time = declare_dependency(link_args: '-Wl,--wrap=real_clock_now_ns')

unit_tests += {
  'bus': {'sources': files('test_bus.c', 'table.c'), 'dependencies': [bus_setups]},
  'clock': {'sources': files('test_clock.c'), 'dependencies': [backends]},
  'gpio': {'sources': files('test_gpio.c'), 'dependencies': [bus_setups, board]},
  'panel': {
    'sources': files('test_panel.c'),
    'dependencies': [daemon, bus_setups, board, skippable_time],
  },
  'updater': {'sources': files('test_updater.c'), 'dependencies': [daemon, bus_setups, board]},
  'waiters': {
    'sources': files('test_waiters.c'),
    'dependencies': [daemon, bus_setups, declare_dependency(link_args: '-Wl,--wrap=bus_write')],
  },
  'wiring': {'sources': files('test_wiring.c'), 'dependencies': [backends]},
}
