find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME random_modules
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/random_modules.py
          $<TARGET_FILE:gfelim_cli> 80)
set_tests_properties(random_modules PROPERTIES SKIP_RETURN_CODE 77)
