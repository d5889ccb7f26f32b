daemon_sources += files(
  'complete.c',
  'config_file.c',
  'flags.c',
  'keys.c',
  'mqtt.c',
  'settings.c',
  'table.c',
  'values.c',
)
