daemon_sources += files('updater.c', 'panel.c')
