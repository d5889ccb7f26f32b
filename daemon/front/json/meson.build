daemon_sources += files('dialect.c')
