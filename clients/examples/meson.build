executable('wave', 'wave.c', dependencies: [libglcdd, libm])

install_subdir('layouts', install_dir: get_option('datadir') / 'doc' / 'glcdd' / 'examples')
