target_sources(gfelim PRIVATE exchange.c generators.c module.c plane.c popov.c verify.c)
