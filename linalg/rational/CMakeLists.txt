target_sources(gfelim PRIVATE det.c dixon.c echelon.c integral.c product.c profile.c)
