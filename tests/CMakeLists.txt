enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# The tests spend their time in the library, and compile much faster unoptimised.
set(CMAKE_CXX_FLAGS_RELEASE -O0)
find_package(GTest REQUIRED)

add_library(test_support INTERFACE)
target_include_directories(test_support INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(test_support INTERFACE gfelim GTest::gtest_main)

# One program, and one CTest test, from the given sources.
function(gfelim_test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

add_subdirectory(cover)
add_subdirectory(device)
add_subdirectory(emulator)
add_subdirectory(engine)
add_subdirectory(f4)
add_subdirectory(fuzz)
add_subdirectory(gpu)
add_subdirectory(host)
add_subdirectory(jobs)
add_subdirectory(linalg)
add_subdirectory(long)
add_subdirectory(modules)
add_subdirectory(plane)
add_subdirectory(rationals)
add_subdirectory(resolution)
add_subdirectory(homology)

# The command, the manual, the examples and the benchmark driver are tested from outside.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(environment GFELIM=$<TARGET_FILE:gfelim_cli> GFELIM_SANITIZE=${GFELIM_SANITIZE}
                CC=${CMAKE_C_COMPILER})
foreach(folder bench cli compatibility docs examples)
  add_test(NAME test_${folder} COMMAND Python3::Interpreter -B -m unittest discover
                                       -s ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(test_${folder} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
