cmake_minimum_required(VERSION 3.21)
project(gfelim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Exact linear algebra over finite fields, Groebner bases and homology")

option(GFELIM_TESTS "Build the tests" OFF)
option(GFELIM_WERROR "Treat warnings in the source as errors" OFF)
option(GFELIM_PORTABLE "Build the CPU's kernels in plain C alone: slow, but quick to build" OFF)
set(GFELIM_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(GFELIM_WARNINGS -Wall -Wextra -Wshadow -Wconversion -Wvla $<$<BOOL:${GFELIM_WERROR}>:-Werror>)
if(GFELIM_SANITIZE)
  add_compile_options(-fsanitize=${GFELIM_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${GFELIM_SANITIZE})
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)

# Each layer adds its sources to this library. Its users see include/ alone.
add_library(gfelim STATIC)
target_include_directories(gfelim PUBLIC include PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(gfelim PRIVATE _GNU_SOURCE GFE_VERSION="${PROJECT_VERSION}")
target_compile_options(gfelim PRIVATE ${GFELIM_WARNINGS})
target_link_libraries(gfelim PRIVATE GMP::gmp OpenMP::OpenMP_C ZLIB::ZLIB m
                                     ${CMAKE_DL_LIBS})
gfelim_load_on_demand(FLINT)
gfelim_load_on_demand(PRIMESIEVE)

add_subdirectory(host)

add_subdirectory(device)

add_subdirectory(linalg)
add_subdirectory(f4)
add_subdirectory(homology)

add_subdirectory(cli)

include(cmake/Install.cmake)

if(GFELIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
