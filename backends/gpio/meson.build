backends_sources += files(gpiod.version().version_compare('>= 2') ? 'gpio_v2.c' : 'gpio_v1.c')
