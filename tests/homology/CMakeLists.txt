gfelim_test(test_homology homology_test.cpp)

# Beside the emulated plugin, which it loads for the device "cuda".
set_target_properties(test_homology PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/emulated)
add_dependencies(test_homology emulated_plugin)
