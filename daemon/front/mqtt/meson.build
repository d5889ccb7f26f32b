daemon_sources += files(
  'commands.c',
  'credentials.c',
  'discovery.c',
  'errand.c',
  'fault.c',
  'inbox.c',
  'intake.c',
  'link.c',
  'mqtt.c',
  'payload.c',
  'retained.c',
  'roster.c',
  'route.c',
  'states.c',
  'wire.c',
)

daemon_dependencies += [libmosquitto, mqtt_openssl]
