target_sources(gfelim PRIVATE
  choice.c
  devices.c
  loader.c
  rates.c
  report.c
  selftest.c
  trials.c)
