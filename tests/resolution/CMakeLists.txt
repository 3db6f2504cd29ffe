gfelim_test(test_resolution resolution_test.cpp)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME resolutions_against_singular
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/against_singular.py
          $<TARGET_FILE:gfelim_cli> 50)
set_tests_properties(resolutions_against_singular PROPERTIES SKIP_RETURN_CODE 77)
