target_sources(gfelim PRIVATE
  dispatch.c
  reference.c)
