target_sources(gfelim PRIVATE
  batches.c
  rows.c)
