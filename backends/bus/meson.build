backends_sources += files(
  'board_port.c',
  'bus.c',
  'lines.c',
  'parallel.c',
  'serial.c',
  'sim_port.c',
  'spidev.c',
)
