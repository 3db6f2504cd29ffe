add_executable(gfelim_cli
  arguments.c
  commands/field.c
  commands/generate.c
  commands/matrices.c
  commands/selftest.c
  help.c
  main.c
  options.c
  output.c
  signals.c
  stats.c)
set_target_properties(gfelim_cli PROPERTIES
  OUTPUT_NAME gfelim
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(gfelim_cli PRIVATE .)
target_compile_definitions(gfelim_cli PRIVATE _GNU_SOURCE)
target_compile_options(gfelim_cli PRIVATE ${GFELIM_WARNINGS})
target_link_libraries(gfelim_cli PRIVATE gfelim)

# A command is built if the library has its function.
get_target_property(sources gfelim SOURCES)
list(FILTER sources INCLUDE REGEX "^/.*[.]c$")
function(gfelim_command name function)
  foreach(source ${sources})
    file(STRINGS ${source} definition REGEX "^gfe_status ${function}\\(")
    if(definition)
      string(TOUPPER ${name} upper)
      target_sources(gfelim_cli PRIVATE commands/${name}.c)
      target_compile_definitions(gfelim_cli PRIVATE HAS_${upper})
    endif()
  endforeach()
endfunction()
gfelim_command(gb gfe_gb)
gfelim_command(betti gfe_betti)
gfelim_command(devices gfe_devices_write)
gfelim_command(bench gfe_gb)
