daemon_sources += files('arrange.c', 'block.c', 'enlarge.c', 'flow.c', 'place.c', 'tree.c')
