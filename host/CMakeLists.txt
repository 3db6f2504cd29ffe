target_sources(gfelim PRIVATE
  arithmetic.c
  complex.c
  context.c
  field.c
  ideal.c
  library.c
  matrix.c
  memory.c
  order.c
  roots.c
  row.c
  view.c)

add_subdirectory(generate)
add_subdirectory(io)
add_subdirectory(univariate)
