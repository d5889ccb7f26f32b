station = declare_dependency(
  link_whole: static_library('station', 'sketch.c', 'station.c', dependencies: [backends, check]),
  link_args: '-Wl,--wrap=bus_write',
  dependencies: backends,
)

foreach name : ['frame', 'healing', 'optimum', 'property', 'start', 'text', 'tiles', 'window']
  unit_tests += {
    'controllers-' + name: {'sources': files('test_@0@.c'.format(name)), 'dependencies': [station]},
  }
endforeach
