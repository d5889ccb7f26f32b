daemon_sources = files(
  'app.c', 'assets.c', 'clock_locale.c', 'front_ends.c', 'outputs.c', 'supervisor.c', 'welcome.c',
)
daemon_dependencies = [
  backends, image_decoders, protocol,
  freetype, fribidi, libevdev, libevent, libevent_openssl, libm, libpng, libsystemd,
  openssl, qrencode, threads, utf8proc, zlib,
]

subdir('diagnose')
subdir('draw')
subdir('front')
subdir('net')
subdir('panel')
subdir('scene')
subdir('service')
subdir('settings')

# Everything but main(), so that tests can link it.
daemon = declare_dependency(
  link_with: static_library('daemon', daemon_sources, dependencies: daemon_dependencies),
  dependencies: daemon_dependencies,
)

glcdd = executable('glcdd', 'main.c', dependencies: daemon, install: true)
