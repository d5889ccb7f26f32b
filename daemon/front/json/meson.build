daemon_sources += files('json.c')
