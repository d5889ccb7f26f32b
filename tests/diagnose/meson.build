diagnose_case = declare_dependency(
  link_with: static_library('diagnose-case', 'case.c', dependencies: [backends, check]),
  dependencies: backends,
)

foreach name : ['faults', 'measures']
  unit_tests += {
    'diagnose-' + name: {'sources': files('test_@0@.c'.format(name)), 'dependencies': [diagnose_case]},
  }
endforeach
