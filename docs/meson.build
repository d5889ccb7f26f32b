doc_dir = get_option('prefix') / get_option('datadir') / 'doc' / 'glcdd'
install_subdir('.', strip_directory: true, exclude_files: 'meson.build', install_dir: doc_dir)

# Each is made from pages of this folder, or from some of their sections.
manual_pages = {
  'glcdctl.1': {
    'summary': 'draw on a graphic LCD from the shell',
    'sources': ['glcdctl.md'],
  },
  'glcdd.8': {
    'summary': 'daemon for ST7920 and T6963C graphic LCDs',
    'sources': ['settings.md'],
    'sections': ['--without', 'The configuration file'],
  },
  'glcdd.conf.5': {
    'summary': 'configuration of the graphic LCD daemon',
    'sources': ['settings.md'],
    'sections': ['--only', 'The configuration file', '--only', 'Settings'],
  },
  'glcdd-mqtt.7': {
    'summary': 'MQTT topics of the graphic LCD daemon',
    'sources': ['mqtt.md'],
  },
  'glcdd-protocol.7': {
    'summary': 'JSON requests of the graphic LCD daemon',
    'sources': ['protocol.md', 'drawing.md', 'widgets.md', 'layout.md'],
  },
}

scdoc = find_program('scdoc', native: true, required: get_option('man'))
if not scdoc.found()
  subdir_done()
endif

to_scdoc = find_program('../scripts/markdown-to-scdoc')
foreach name, page : manual_pages
  source = custom_target(
    input: page['sources'],
    output: name + '.scd',
    command: [
      to_scdoc, name, page['summary'], '@INPUT@', page.get('sections', []),
      '--doc-dir', doc_dir, '--see-also', manual_pages.keys(),
    ],
    capture: true,
  )
  custom_target(
    input: source,
    output: name,
    command: scdoc,
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + name.split('.')[-1],
  )
endforeach
