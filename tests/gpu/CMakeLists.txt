gfelim_test(test_gpu gpu_test.cpp)
target_link_libraries(test_gpu PRIVATE kernel_suite ${CMAKE_DL_LIBS})
set_target_properties(test_gpu PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/emulated)
add_dependencies(test_gpu emulated_plugin)
