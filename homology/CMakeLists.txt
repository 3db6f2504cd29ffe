target_sources(gfelim PRIVATE
  betti.c
  derived/builder.c
  derived/flag.c
  derived/nerve.c
  derived/skeleton.c
  ranking/components.c
  ranking/ranking.c
  ranking/tally.c
  faces.c)
