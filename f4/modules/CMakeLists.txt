target_sources(gfelim PRIVATE
  basis.c
  cofactors.c
  decode.c
  encode.c
  grading.c
  koszul.c
  modules.c
  monomials.c
  products.c
  syzygies.c)
