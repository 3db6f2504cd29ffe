# A program loads the plugin that lies beside it: in this folder, the emulated one.
set(emulated ${PROJECT_BINARY_DIR}/tests/emulated)

add_library(later_plugin MODULE later_plugin.c)
target_include_directories(later_plugin PRIVATE ${PROJECT_SOURCE_DIR})

gfelim_test(test_gpu fault_test.cpp gpu_test.cpp)
target_link_libraries(test_gpu PRIVATE kernel_suite ${CMAKE_DL_LIBS})
target_compile_definitions(test_gpu PRIVATE LATER_PLUGIN="$<TARGET_FILE:later_plugin>")
set_target_properties(test_gpu PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${emulated})
add_dependencies(test_gpu emulated_plugin later_plugin)

add_custom_command(OUTPUT ${emulated}/gfelim DEPENDS gfelim_cli
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:gfelim_cli> ${emulated}/gfelim)
add_custom_target(emulated_gfelim ALL DEPENDS ${emulated}/gfelim emulated_plugin)
add_test(NAME emulated_selftest COMMAND ${emulated}/gfelim selftest --device cuda)
# `bench` runs rank, gb and betti on both sides, and fails unless the answers agree.
add_test(NAME emulated_bench COMMAND ${emulated}/gfelim bench small --device cuda)
add_test(NAME emulated_team COMMAND ${emulated}/gfelim bench small --json --device cuda:0,1@16K)

if(TARGET cuda_plugin)
  add_custom_target(test_real_gpu USES_TERMINAL DEPENDS test_gpu gfelim_cli cuda_plugin
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:test_gpu> ${PROJECT_BINARY_DIR}/test_gpu
    COMMAND gfelim_cli selftest --device cuda
    COMMAND ${PROJECT_BINARY_DIR}/test_gpu
    COMMAND gfelim_cli bench small --device cuda
    COMMAND gfelim_cli bench small --device cuda@16K)
endif()
