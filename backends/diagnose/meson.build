backends_sources += files(
  'busy.c', 'diagnose.c', 'experiment.c', 'listen.c', 'predict.c', 'suspects.c', 'tester.c',
)
