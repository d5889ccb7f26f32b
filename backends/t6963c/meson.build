backends_sources += files(
  'chip.c', 'controller.c', 'diagnostics.c', 'driver.c', 'layers.c', 'planner.c', 'readback.c',
  'recovery.c', 'rom.c', 'sweep.c', 'tile_cache.c', 'tiles.c', 'window.c',
)
