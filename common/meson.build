common_sources = files(
  'decimal.c',
  'encoding.c',
  'escape.c',
  'exif.c',
  'geometry.c',
  'log.c',
  'pool.c',
  'reason.c',
  'retry.c',
  'suggest.c',
  'text_file.c',
  'text_reader.c',
  'utf8.c',
)

common = declare_dependency(
  link_with: static_library('common', common_sources,
    include_directories: root,
    dependencies: utf8proc,
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: root,
)
