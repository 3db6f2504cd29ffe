add_library(flint_oracle STATIC oracle.c)
target_link_libraries(flint_oracle PRIVATE gfelim FLINT::flint GMP::gmp)
target_include_directories(flint_oracle PRIVATE ${PROJECT_SOURCE_DIR})

gfelim_test(test_linalg linalg_test.cpp)
target_link_libraries(test_linalg PRIVATE flint_oracle)
