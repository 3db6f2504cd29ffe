target_sources(gfelim PRIVATE isolate.c polynomial.c rational.c refine.c)
