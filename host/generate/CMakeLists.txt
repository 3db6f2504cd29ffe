target_sources(gfelim PRIVATE
  complexes.c
  generate.c
  matrices.c
  systems.c)
