daemon_sources += files(
  'job.c',
  'saver.c',
  'presenter.c',
  'queries.c',
  'report.c',
  'scheduler.c',
  'service.c',
  'session.c',
  'snapshot.c',
  'startup.c',
  'wall_watch.c',
  'widgets.c',
)
