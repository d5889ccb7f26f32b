backends_sources += files(
  'find.c',
  gpiod.version().version_compare('>= 2') ? 'gpio_v2.c' : 'gpio_v1.c',
)
