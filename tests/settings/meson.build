unit_tests += {
  'settings-parser': {'sources': files('test_settings.c'), 'dependencies': [daemon]},
  'listener-sockets': {'sources': files('test_listeners.c'), 'dependencies': [daemon]},
}

if libsystemd.found()
  # The test stands in for the service and the panel, so it cannot link the rest of the daemon.
  unit_tests += {
    'supervisor-messages': {
      'sources': files('test_supervisor.c', '../../daemon/supervisor.c'),
      'dependencies': [backends, protocol, libevent, libsystemd],
    },
  }
endif
