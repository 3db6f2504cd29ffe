target_sources(gfelim PRIVATE batch.c image.c lift.c tally.c check/forms.c check/proof.c check/vectors.c)
