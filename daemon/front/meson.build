subdir('http')
subdir('json')
subdir('lcdproc')
