target_sources(gfelim PRIVATE
  arrays.c
  build.c
  echelon.c
  eliminate.c
  powers.c
  probe.c
  product.c
  rank.c
  solve.c
  verify.c)
