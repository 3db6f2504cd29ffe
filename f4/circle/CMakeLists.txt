target_sources(gfelim PRIVATE circle.c twins.c)
