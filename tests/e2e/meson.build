pytest = find_program('pytest-3', 'pytest', required: get_option('tests'))

# One name for each test_NAME.py, in alphabetical order.
e2e_tests = [
  'access',
  'any_sequence',
  'canvas',
  'clocks',
  'connections',
  'crowd',
  'demo',
  'examples',
  'glcdctl',
  'glcdctl_feeders',
  'glcdctl_files',
  'glcdctl_output',
  'glcdctl_watch',
  'gpio',
  'gpio_chips',
  'gpio_faults',
  'grid',
  'http',
  'http_image',
  'idle',
  'includes',
  'interleaving',
  'late_addresses',
  'lcdproc',
  'lcdproc_against_lcdd',
  'lcdproc_clients',
  'library',
  'listeners',
  'manual',
  'memory',
  'messages',
  'one_liners',
  'packaging',
  'pictures',
  'release',
  'screens',
  'settings',
  'sim_replay',
  'soak',
  'splash',
  'state',
  'supervisor',
  'web_page',
]

if pytest.found()
  foreach name : e2e_tests
    test(name, pytest,
      args: ['-q', '-p', 'no:cacheprovider', files('test_' + name + '.py')],
      env: {'GLCDD_BUILD': meson.project_build_root(), 'PYTHONDONTWRITEBYTECODE': '1'},
      suite: 'e2e',
      timeout: 600,
    )
  endforeach
endif
