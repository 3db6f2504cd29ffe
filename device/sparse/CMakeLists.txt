target_sources(gfelim PRIVATE
  pivots.c
  reduce.c
  rows.c
  split.c)
