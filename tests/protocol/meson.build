unit_tests += {
  'comments': {'sources': files('test_comments.c'), 'dependencies': [protocol]},
  'framer': {'sources': files('test_framer.c'), 'dependencies': [protocol]},
  'request': {'sources': files('test_request.c'), 'dependencies': [protocol]},
}
