target_sources(gfelim PRIVATE crt.c fractions.c integers.c pool.c reconstruct.c scalars.c write.c)
