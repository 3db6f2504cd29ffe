target_sources(gfelim PRIVATE
  combine.c
  dense.c
  matrices.c
  panel.c
  reduce.c
  span.c)
