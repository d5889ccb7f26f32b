client_sources = files(
  'connection.c',
  'deadline.c',
  'endpoint.c',
  'failure.c',
  'glcdd.c',
  'lookup.c',
  'message.c',
  'socket.c',
  'stream.c',
  'small_file.c',
)
client_dependencies = [protocol, threads]
if have_tls
  client_sources += files('tls.c')
  client_dependencies += openssl
endif

# glcdctl links this, to run without the shared library, and tests, to reach what that hides.
client_archive = static_library('client', client_sources, dependencies: client_dependencies)
client = declare_dependency(link_with: client_archive, dependencies: client_dependencies)

libglcdd_shared = shared_library('glcdd',
  link_whole: client_archive,
  dependencies: client_dependencies,
  link_args: [
    '-Wl,--version-script=' + meson.current_source_dir() / 'libglcdd.map',
    '-Wl,-z,nodelete', # A name look-up that has timed out may still be running at dlclose().
  ],
  link_depends: 'libglcdd.map',
  version: '1.0.0',
  install: true,
)
libglcdd = declare_dependency(link_with: libglcdd_shared, include_directories: '.')

install_headers('glcdd.h')
import('pkgconfig').generate(
  name: 'libglcdd',
  description: 'Client library for glcdd, the graphic LCD daemon',
  libraries: ['-L${libdir}', '-lglcdd'],
)
