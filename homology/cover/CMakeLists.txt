target_sources(gfelim PRIVATE
  cover.c
  minimum.c
  model.c
  monomials.c
  outage.c
  reductions.c
  sets.c
  states.c
  transversals.c
  tree.c
  values.c)
