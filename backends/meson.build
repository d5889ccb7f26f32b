backends_sources = files(
  'bitmap.c', 'buzzer.c', 'clock.c', 'controller.c', 'dimmer.c', 'display.c', 'driver.c', 'frame.c',
  'glyph_cache.c', 'module.c', 'pin.c', 'plan.c', 'rotate.c', 'wiring.c',
)

subdir('bus')
subdir('diagnose')
subdir('gpio')
subdir('sim')
subdir('st7920')
subdir('t6963c')

backends = declare_dependency(
  link_with: static_library('backends', backends_sources,
    include_directories: root,
    dependencies: [common, gpiod, libm],
  ),
  dependencies: common,
)
