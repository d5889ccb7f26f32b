daemon_sources += files(
  'compose.c',
  'edit/canvas.c',
  'edit/cells.c',
  'edit/edit.c',
  'edit/images.c',
  'edit/keys.c',
  'edit/layout.c',
  'edit/screens.c',
  'edit/widgets.c',
  'glyphs.c',
  'grid.c',
  'keys.c',
  'light.c',
  'notifications.c',
  'scene.c',
  'screen.c',
  'turns.c',
  'state/format.c',
  'state/dump.c',
  'state/script.c',
  'state/store.c',
)

subdir('layout')
subdir('widgets')
