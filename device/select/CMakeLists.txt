target_sources(gfelim PRIVATE
  devices.c)
