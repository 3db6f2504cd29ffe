target_sources(gfelim PRIVATE
  boxes.c
  modular.c
  points.c
  proof.c
  representation.c
  sequence.c
  write.c)
