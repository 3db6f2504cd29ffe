target_sources(gfelim PRIVATE
  betti.c
  faces.c)
