add_library(flint_oracle STATIC oracle.c)
target_link_libraries(flint_oracle PRIVATE gfelim FLINT::flint GMP::gmp)
target_include_directories(flint_oracle PRIVATE ${PROJECT_SOURCE_DIR})

gfelim_test(test_linalg linalg_test.cpp)
target_link_libraries(test_linalg PRIVATE flint_oracle)

# Beside the emulated plugin, which it loads for the device "cuda".
set_target_properties(test_linalg PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/emulated)
add_dependencies(test_linalg emulated_plugin)

gfelim_test(test_rational_linalg rational_test.cpp)
