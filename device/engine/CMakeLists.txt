target_sources(gfelim PRIVATE
  combine.c
  dense.c
  matrices.c
  panel.c
  reduce.c
  rowwise.c
  span.c)
