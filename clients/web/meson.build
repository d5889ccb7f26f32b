# In the order of their buttons.
web_layouts = files(
  '../examples/layouts/weather.json',
  '../examples/layouts/monitor.json',
  '../examples/layouts/now-playing.json',
  '../examples/layouts/departures.json',
  '../examples/layouts/clock-log.json',
)

# They are joined into one module, in this order.
web_scripts = files(
  'dom.js',
  'link.js',
  'glass.js',
  'text_file.js',
  'script.js',
  'examples.js',
  'image.js',
  'preview.js',
  'preview_pages.js',
  'text_box.js',
  'editor.js',
  'display.js',
  'screens.js',
  'keypad.js',
  'page.js',
)

web_page = custom_target('web_page',
  input: ['embed.py', 'page.html', 'page.css', web_layouts, web_scripts],
  output: 'page.c',
  command: [find_program('python3'), '@INPUT@', '@OUTPUT@'],
)
