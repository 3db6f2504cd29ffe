target_sources(gfelim PRIVATE image.c lift.c tally.c)
