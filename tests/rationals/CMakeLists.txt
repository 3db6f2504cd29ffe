gfelim_test(test_rationals lift_test.cpp numbers_test.cpp)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)
target_link_libraries(test_rationals PRIVATE ${GMPXX_LIBRARY})

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME rationals_against_singular
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/random_ideals.py
          $<TARGET_FILE:gfelim_cli> 50)
set_tests_properties(rationals_against_singular PROPERTIES
  SKIP_RETURN_CODE 77 ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/f4)
