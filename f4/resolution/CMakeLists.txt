target_sources(gfelim PRIVATE
  betti/betti.c
  betti/koszul.c
  betti/model.c
  betti/parts.c
  betti/section.c
  complex/cascade.c
  complex/frame.c
  complex/grading.c
  complex/minimal.c
  complex/schreyer.c
  graded.c
  hilbert.c
  resolution.c
  table.c
  verify.c)
