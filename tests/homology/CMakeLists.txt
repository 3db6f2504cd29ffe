gfelim_test(test_homology homology_test.cpp)

# Beside the emulated plugin, which it loads for the device "cuda".
set_target_properties(test_homology PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/emulated)
add_dependencies(test_homology emulated_plugin)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME test_homology_commands
  COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}
          -p test_commands.py)
add_test(NAME against_gudhi
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/against_gudhi.py
          $<TARGET_FILE:gfelim_cli> 60)
set_tests_properties(test_homology_commands PROPERTIES ENVIRONMENT GFELIM=$<TARGET_FILE:gfelim_cli>)
set_tests_properties(against_gudhi PROPERTIES SKIP_RETURN_CODE 77)
