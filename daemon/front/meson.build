subdir('json')
subdir('keys')
if have_http
  subdir('http')
endif
if have_lcdproc
  subdir('lcdproc')
endif
if have_mqtt
  subdir('mqtt')
endif
