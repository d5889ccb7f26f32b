executable('wave', 'wave.c', dependencies: [libglcdd, libm])

install_subdir('layouts', install_dir: get_option('datadir') / 'doc' / 'glcdd' / 'examples')
install_data('avahi.service', install_dir: get_option('datadir') / 'doc' / 'glcdd' / 'examples')
