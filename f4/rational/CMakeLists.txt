target_sources(gfelim PRIVATE batch.c cluster.c image.c lift.c state.c tally.c
  check/forms.c check/proof.c check/vectors.c)
