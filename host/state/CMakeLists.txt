target_sources(gfelim PRIVATE
  checkpoint.c
  digest.c
  file.c
  pack.c)
