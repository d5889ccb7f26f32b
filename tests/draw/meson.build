draw_support = declare_dependency(
  link_with: static_library('draw-support', 'support.c', dependencies: [check, daemon]),
  dependencies: [daemon, libjpeg],
)

draw_tests = [
  'fonts', 'gauges', 'image', 'image_errors', 'labels', 'patterns', 'shapes', 'text', 'unicode',
  'exif', 'icons', 'jpeg', 'widget',
  'bidi', 'font_files', 'repertoire',
]
if not qrencode.found() or find_program('zbarimg', required: get_option('tests')).found()
  draw_tests += 'qr'
endif

foreach name : draw_tests
  unit_tests += {
    'draw-' + name: {'sources': files('test_' + name + '.c'), 'dependencies': [draw_support]},
  }
endforeach
