board_parts = [
  static_library('board-kernel', 'board.c', 'device.c', 'files.c', 'gpiochip.c', 'probe.c',
    'spidev.c',
    dependencies: backends,
  ),
]
# Where the compiler itself asks for 64-bit time, nothing is built with short offsets.
if cc.get_define('_TIME_BITS') == ''
  board_parts += static_library('board-short-offsets', 'files.c',
    c_args: '-U_FILE_OFFSET_BITS',
    include_directories: root,
  )
endif

# To link into a test, to preload into the daemon, and to work from outside.
board = declare_dependency(link_whole: board_parts, dependencies: backends)
shared_module('board', dependencies: board)
executable('boardctl', 'tool.c', 'board.c', dependencies: backends)
