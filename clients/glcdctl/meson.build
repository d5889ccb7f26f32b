stb = dependency('stb', include_type: 'system')

# Everything but main(), so that tests can link it.
glcdctl_parts = declare_dependency(
  link_with: static_library('glcdctl',
    'actions.c',
    'arguments.c',
    'backlog.c',
    'dots.c',
    'feeder.c',
    'fields.c',
    'foreign_image.c',
    'help.c',
    'item_lines.c',
    'job.c',
  'keyboard.c',
    'machine.c',
    'menu.c',
    'monitor.c',
    'monitor_view.c',
    'output.c',
    'own_screen.c',
    'picture.c',
    'plain_text.c',
    'send.c',
    'set.c',
    'snapshot.c',
    'tail.c',
    'terminal.c',
    'thumbnail.c',
    'values.c',
    'watch.c',
    dependencies: [client, image_decoders, libm, stb, utf8proc],
  ),
  dependencies: client,
)

glcdctl = executable('glcdctl', 'main.c', dependencies: glcdctl_parts, install: true)

install_data('completion.bash',
  rename: 'glcdctl',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
