unit_tests += {
  'timing': {'sources': files('test_timing.c', 'workbench.c'), 'dependencies': [daemon]},
  'notifications': {
    'sources': files('test_notifications.c', 'workbench.c'),
    'dependencies': [daemon],
  },
  'tables': {'sources': files('test_tables.c', 'workbench.c'), 'dependencies': [daemon]},
  'outbox': {'sources': files('test_outbox.c'), 'dependencies': [daemon]},
  'scheduler': {'sources': files('test_scheduler.c'), 'dependencies': [daemon]},
}
