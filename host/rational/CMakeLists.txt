target_sources(gfelim PRIVATE crt.c pool.c reconstruct.c scalars.c write.c)
