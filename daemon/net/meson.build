daemon_sources += files(
  'address.c',
  'connection.c',
  'outbox.c',
  'listener_kind.c',
  'listener_socket.c',
  'listeners.c',
  'server.c',
  'token.c',
  have_tls ? 'tls.c' : 'tls_absent.c',
)
