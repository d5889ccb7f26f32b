daemon_sources += files(
  'job.c',
  'saver.c',
  'presenter.c',
  'queries.c',
  'scheduler.c',
  'service.c',
  'session.c',
  'snapshot.c',
  'wall_watch.c',
)
