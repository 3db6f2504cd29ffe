add_executable(gfelim_cli
  arguments.c
  commands/bench.c
  commands/circle.c
  commands/devices.c
  commands/field.c
  commands/gb.c
  commands/generate.c
  commands/matrices.c
  commands/reduce.c
  commands/selftest.c
  commands/solve.c
  commands/topology/betti.c
  commands/topology/betti_output.c
  commands/topology/complexes.c
  commands/topology/cover.c
  commands/topology/monomials.c
  commands/topology/ranking.c
  help.c
  main.c
  options.c
  output.c
  picture/layout.c
  picture/network.c
  picture/svg.c
  signals.c
  stats.c
  sweep/conjectures.c
  sweep/plot.c
  sweep/rows.c
  sweep/sweep.c)
set_target_properties(gfelim_cli PROPERTIES
  OUTPUT_NAME gfelim
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(gfelim_cli PRIVATE .)
target_compile_definitions(gfelim_cli PRIVATE _GNU_SOURCE)
target_compile_options(gfelim_cli PRIVATE ${GFELIM_WARNINGS})
# Whole, so that a name defined twice is an error rather than a silent choice.
target_link_libraries(gfelim_cli PRIVATE -Wl,--whole-archive gfelim -Wl,--no-whole-archive m)
