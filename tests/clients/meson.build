unit_tests += {
  'client-endpoint': {'sources': files('test_endpoint.c'), 'dependencies': [client]},
  'client-library': {'sources': files('test_library.c'), 'dependencies': [libglcdd, threads]},
  'client-network': {'sources': files('test_network.c'), 'dependencies': [client]},
  'client-text-reader': {'sources': files('test_text_reader.c'), 'dependencies': [client]},
  'glcdctl-plain-text': {'sources': files('test_plain_text.c'), 'dependencies': [glcdctl_parts]},
}
