benchmark('bus', executable('bench-bus', 'bus.c', dependencies: [bus_setups, board]), timeout: 600)
benchmark('writes',
  executable('bench-writes', 'writes.c', 'writes_workloads.c', dependencies: daemon),
  timeout: 600,
)
foreach name : ['daemon', 'fairness']
  benchmark(name, find_program(name + '.py'),
    env: {'GLCDD_BUILD': meson.project_build_root(), 'PYTHONDONTWRITEBYTECODE': '1'},
    timeout: 600,
  )
endforeach
