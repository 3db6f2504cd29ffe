target_sources(gfelim PRIVATE crt.c fractions.c pool.c reconstruct.c scalars.c write.c)
