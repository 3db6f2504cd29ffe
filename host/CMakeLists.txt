target_sources(gfelim PRIVATE
  cluster.c
  complex.c
  context.c
  field/arithmetic.c
  field/dot.c
  field/field.c
  field/roots.c
  ideal/ideal.c
  ideal/module.c
  ideal/order.c
  library.c
  matrix/matrix.c
  matrix/row.c
  matrix/view.c
  memory.c
  sets.c
  threads.c)

add_subdirectory(generate)
add_subdirectory(io)
add_subdirectory(rational)
add_subdirectory(roots)
add_subdirectory(state)
add_subdirectory(univariate)
