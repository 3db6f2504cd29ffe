find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(environment GFELIM=$<TARGET_FILE:gfelim_cli> GFELIM_SANITIZE=${GFELIM_SANITIZE}
                GFELIM_EMULATED=${PROJECT_BINARY_DIR}/tests/emulated/gfelim)
set(topics checkpoints interrupts)
if(TARGET mpi_plugin AND MPIEXEC_EXECUTABLE)
  list(APPEND environment MPIRUN=${MPIEXEC_EXECUTABLE})
  list(APPEND topics cluster)
  set(plugin ${PROJECT_BINARY_DIR}/tests/emulated/libgfelim-mpi.so)
  add_custom_command(OUTPUT ${plugin} DEPENDS mpi_plugin
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:mpi_plugin> ${plugin})
  add_custom_target(emulated_mpi_plugin ALL DEPENDS ${plugin})
endif()

foreach(topic IN LISTS topics)
  add_test(NAME test_${topic} COMMAND Python3::Interpreter -B -m unittest test_${topic}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(test_${topic} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
