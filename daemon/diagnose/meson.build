daemon_sources += files(
  'conversation.c', 'diagnose.c', 'findings.c', 'questions.c', 'summary.c', 'terminal.c',
)
