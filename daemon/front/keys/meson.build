daemon_sources += files(
  'button.c',
  'contacts.c',
  'encoder.c',
  'input_device.c',
  'keypad.c',
  'keys.c',
  'path_watch.c',
)
