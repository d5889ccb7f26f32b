# systemd and udev read lib/, whatever libdir is, under both /usr and /usr/local.
unit_dir = 'lib/systemd/system'
installed_glcdd = get_option('prefix') / get_option('bindir') / 'glcdd'

services = {
  'glcdd.service': {
    'description': 'Graphic LCD daemon',
    'command': installed_glcdd,
    'socket': 'After=glcdd.socket',
    'state': 'glcdd',
  },
  'glcdd@.service': {
    'description': 'Graphic LCD daemon for %i',
    'command': installed_glcdd + ' --config /etc/glcdd/%i.conf',
    'socket': 'After=glcdd@%i.socket\nRequires=glcdd@%i.socket',
    'state': 'glcdd/%i',
  },
}

# Without libsystemd the daemon could not report that it is ready.
if libsystemd.found()
  foreach name, values : services
    configure_file(input: 'service.in', output: name, configuration: values, install_dir: unit_dir)
  endforeach
  configure_file(
    input: 'glcdd-monitor.service.in',
    output: '@BASENAME@',
    configuration: {'glcdctl': get_option('prefix') / get_option('bindir') / 'glcdctl'},
    install_dir: unit_dir,
  )
  install_subdir('drop-ins', install_dir: get_option('datadir') / 'glcdd')
  install_data('glcdd.socket', 'glcdd@.socket', install_dir: unit_dir)
  install_data('glcdd.sysusers', rename: 'glcdd.conf', install_dir: 'lib/sysusers.d')
endif

install_data('60-glcdd.rules', install_dir: 'lib/udev/rules.d')
install_subdir('examples', install_dir: get_option('datadir') / 'glcdd')
