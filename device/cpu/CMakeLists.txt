target_sources(gfelim PRIVATE cpu.c)
