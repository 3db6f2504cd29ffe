target_sources(gfelim PRIVATE
  betti.c
  complex/cascade.c
  complex/frame.c
  complex/grading.c
  complex/koszul.c
  complex/minimal.c
  complex/schreyer.c
  graded.c
  hilbert.c
  resolution.c
  table.c
  verify.c)
