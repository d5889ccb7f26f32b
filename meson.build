project('glcdd', 'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  cc.get_supported_arguments(
    '-Wformat=2', '-Wmissing-prototypes', '-Wshadow', '-Wstrict-prototypes', '-Wundef', '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

cjson = dependency('libcjson')
freetype = dependency('freetype2', include_type: 'system')
fribidi = dependency('fribidi', version: '>= 1.0', include_type: 'system')
gpiod = dependency('libgpiod', version: '>= 1.6')
libevent = dependency('libevent', version: '>= 2.1')
libjpeg = dependency('libjpeg')
libm = cc.find_library('m')
libpng = dependency('libpng', include_type: 'system')
threads = dependency('threads')
utf8proc = dependency('libutf8proc')
zlib = dependency('zlib')

libevdev = dependency('libevdev', required: get_option('evdev'), include_type: 'system')
qrencode = dependency('libqrencode', required: get_option('qr'))
libsystemd = dependency('libsystemd', required: get_option('systemd'))
openssl = dependency('openssl', required: get_option('tls'))
libevent_openssl = dependency('libevent_openssl', required: get_option('tls'))
libmosquitto = dependency('libmosquitto', version: '>= 2.0.11', required: get_option('mqtt'))
mqtt_openssl = dependency('openssl', required: get_option('mqtt'))
have_mqtt = libmosquitto.found() and mqtt_openssl.found()
have_tls = openssl.found() and libevent_openssl.found()
have_http = get_option('http').allowed()
have_lcdproc = get_option('lcdproc').allowed()

config = configuration_data()
config.set_quoted('GLCDD_VERSION', meson.project_version())
config.set10('HAVE_EVDEV', libevdev.found())
config.set10('HAVE_HTTP', have_http)
config.set10('HAVE_LCDPROC', have_lcdproc)
config.set10('HAVE_MQTT', have_mqtt)
config.set10('HAVE_QR', qrencode.found())
config.set10('HAVE_SYSTEMD', libsystemd.found())
config.set10('HAVE_TLS', have_tls)
configure_file(output: 'config.h', configuration: config)

root = include_directories('.')

subdir('common')
subdir('protocol')
subdir('backends')
subdir('clients/web') # Built into the daemon.
subdir('daemon')
subdir('clients')
subdir('systemd')
subdir('docs')

check = dependency('check', required: get_option('tests'))
if check.found()
  subdir('tests')
endif
