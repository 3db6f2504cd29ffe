target_sources(gfelim PRIVATE
  arrays.c
  build.c
  cluster.c
  echelon.c
  eliminate.c
  powers.c
  product.c
  rank.c
  solve.c
  verify/probe.c
  verify/verify.c)

add_subdirectory(rational)
