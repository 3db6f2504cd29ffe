gfelim_test(test_f4 f4_test.cpp)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME against_singular
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/against_singular.py
          $<TARGET_FILE:gfelim_cli> 300)
set_tests_properties(against_singular PROPERTIES SKIP_RETURN_CODE 77)

add_test(NAME operations_against_singular
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/operations_against_singular.py
          $<TARGET_FILE:gfelim_cli> 160 100)
set_tests_properties(operations_against_singular PROPERTIES SKIP_RETURN_CODE 77)
