protocol_sources = files(
  'base64.c',
  'command_decode.c',
  'comments.c',
  'describe.c',
  'encode.c',
  'field_copy.c',
  'field_decode.c',
  'foreign.c',
  'framer.c',
  'json.c',
  'key.c',
  'notice.c',
  'outline.c',
  'problem.c',
  'reply.c',
  'request.c',
  'scanner.c',
  'schema.c',
  'schema_table.c',
  'topic.c',
)

protocol = declare_dependency(
  link_with: static_library('protocol', protocol_sources,
    include_directories: root,
    dependencies: [common, cjson, libm, utf8proc],
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: root,
  dependencies: [common, cjson],
)

subdir('image')
