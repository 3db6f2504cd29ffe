target_sources(gfelim PRIVATE
  betti.c
  chains.c
  cycles.c
  relative.c
  result.c
  state.c
  derived/builder.c
  derived/flag.c
  derived/nerve.c
  derived/skeleton.c
  ranking/components.c
  ranking/definition.c
  ranking/ranking.c
  ranking/tally.c
  ranking/updates.c
  faces.c)

add_subdirectory(cover)
