backends_sources += files(
  'chip.c', 'controller.c', 'diagnostics.c',
  'driver.c', 'page.c', 'planner.c', 'readback.c', 'recovery.c', 'rom.c',
)
