target_sources(gfelim PRIVATE
  checkpoint.c
  digest.c
  file.c
  image.c
  pack.c)
