target_sources(gfelim PRIVATE
  cover.c
  minimum.c
  model.c
  outage.c
  programme/counts.c
  programme/states.c
  programme/tree.c
  programme/values.c
  reductions.c
  sets/monomials.c
  sets/transversals.c)
