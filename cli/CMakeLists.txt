add_executable(gfelim_cli
  arguments.c
  commands/bench.c
  commands/circle.c
  commands/devices.c
  commands/field.c
  commands/gb.c
  commands/generate.c
  commands/graded.c
  commands/matrices.c
  commands/modules.c
  commands/operations.c
  commands/reduce.c
  commands/selftest.c
  commands/solve.c
  commands/topology/betti.c
  commands/topology/betti_output.c
  commands/topology/complexes.c
  commands/topology/cover.c
  commands/topology/monomials.c
  commands/topology/ranking.c
  help/completion.c
  help/help.c
  help/manual.c
  main.c
  options.c
  output.c
  picture/layout.c
  picture/network.c
  picture/svg.c
  progress.c
  signals.c
  stats.c
  sweep/conjectures.c
  sweep/plot.c
  sweep/rows.c
  sweep/sweep.c)
set_target_properties(gfelim_cli PROPERTIES OUTPUT_NAME gfelim)
# Whole, so that a name defined twice is an error rather than a silent choice.
target_link_libraries(gfelim_cli PRIVATE -Wl,--whole-archive gfelim -Wl,--no-whole-archive m)

add_executable(gfelim_msolve msolve/flags.c msolve/main.c msolve/print.c output.c progress.c
                             signals.c stats.c)
set_target_properties(gfelim_msolve PROPERTIES OUTPUT_NAME gfelim-msolve)
target_link_libraries(gfelim_msolve PRIVATE gfelim m)

add_subdirectory(cluster)

find_package(Threads REQUIRED)
foreach(program gfelim_cli gfelim_msolve)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(${program} PRIVATE .)
  target_compile_definitions(${program} PRIVATE _GNU_SOURCE)
  target_compile_options(${program} PRIVATE ${GFELIM_WARNINGS})
  target_link_libraries(${program} PRIVATE Threads::Threads)
endforeach()
