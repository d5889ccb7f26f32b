daemon_sources += files(
  'answer.c',
  'api.c',
  'guard.c',
  'http.c',
  'intake.c',
  'metrics.c',
  'peer.c',
  'pictures.c',
  'query.c',
  'topics.c',
  'viewers.c',
)

daemon_sources += web_page
