daemon_sources += files(
  'address.c',
  'budget.c',
  'client_socket.c',
  'connection.c',
  'listener.c',
  'listener_socket.c',
  'listeners.c',
  'lookup.c',
  'outbox.c',
  'server.c',
  'token.c',
  have_tls ? 'tls.c' : 'tls_absent.c',
)
