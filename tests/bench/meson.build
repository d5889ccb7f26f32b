benchmark('bus', executable('bench-bus', 'bus.c', dependencies: [bus_setups, board]), timeout: 600)
benchmark('writes',
  executable('bench-writes', 'writes.c', 'writes_layouts.c', 'writes_workloads.c',
    c_args: '-DEXAMPLE_LAYOUTS="@0@"'.format(meson.project_source_root() / 'clients/examples/layouts'),
    dependencies: daemon,
  ),
  timeout: 600,
)
foreach name : ['daemon', 'fairness', 'fleet', 'processor']
  benchmark(name, find_program(name + '.py'),
    env: {'GLCDD_BUILD': meson.project_build_root(), 'PYTHONDONTWRITEBYTECODE': '1'},
    timeout: 600,
  )
endforeach
