# The plugin is one call of nvcc. CMake's own CUDA support would add seconds to every configuration,
# and would end it on a machine whose nvcc does not work.
option(GFELIM_CUDA "Build the CUDA plugin if there is an nvcc" ON)
set(GFELIM_CUDA_ARCHITECTURES native CACHE STRING
    "native (this machine's cards, else 75), all (75 to 120), or a list such as 80;89")

macro(skip_plugin why)
  message(STATUS "The CUDA plugin is not built: ${why}. gfelim will use the CPU.")
  return()
endmacro()

if(NOT GFELIM_CUDA)
  skip_plugin("GFELIM_CUDA is off")
endif()
find_program(GFELIM_NVCC nvcc HINTS ENV CUDA_HOME ENV CUDA_PATH PATHS /usr/local/cuda
             PATH_SUFFIXES bin)
if(NOT GFELIM_NVCC)
  skip_plugin("nvcc was not found")
endif()

execute_process(COMMAND ${GFELIM_NVCC} --version OUTPUT_VARIABLE version ERROR_QUIET)
if(NOT version MATCHES "release ([0-9]+\\.[0-9]+)" OR CMAKE_MATCH_1 VERSION_LESS 11.7)
  skip_plugin("${GFELIM_NVCC} is not of CUDA 11.7 or later")
endif()
if(NOT GFELIM_NVCC_WORKS STREQUAL GFELIM_NVCC)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/probe.cu "#include <cublas_v2.h>\n")
  execute_process(COMMAND ${GFELIM_NVCC} -E ${CMAKE_CURRENT_BINARY_DIR}/probe.cu
                  RESULT_VARIABLE failed OUTPUT_QUIET ERROR_VARIABLE complaint)
  if(failed)
    string(REGEX MATCH "[^\n]*(error|fatal)[^\n]*" complaint "${complaint}")
    skip_plugin("nvcc lacks cuBLAS or a host compiler that it supports (${complaint})")
  endif()
  set(GFELIM_NVCC_WORKS ${GFELIM_NVCC} CACHE INTERNAL "")
endif()

set(wanted ${GFELIM_CUDA_ARCHITECTURES})
if(wanted STREQUAL "all")
  set(wanted 75 80 86 89 90 100 120)
elseif(wanted STREQUAL "native")
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
                  OUTPUT_VARIABLE cards ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" wanted "${cards}")
  string(REPLACE "." "" wanted "${wanted}")
endif()

# Any other card compiles the PTX. That is of the first architecture, since it serves only later
# cards: those in the gaps of the list, such as sm_110, as well as those past its end.
execute_process(COMMAND ${GFELIM_NVCC} --list-gpu-code OUTPUT_VARIABLE known)
set(architectures)
foreach(number IN LISTS wanted)
  if(number GREATER_EQUAL 75 AND known MATCHES "sm_${number}\n")
    list(APPEND architectures ${number})
  endif()
endforeach()
if(NOT architectures)
  set(architectures 75)
endif()
list(REMOVE_DUPLICATES architectures)
list(SORT architectures COMPARE NATURAL)
list(GET architectures 0 first)
set(flags -gencode=arch=compute_${first},code=compute_${first})
foreach(number IN LISTS architectures)
  list(APPEND flags -gencode=arch=compute_${number},code=sm_${number})
endforeach()
list(JOIN architectures ", sm_" names)
message(STATUS "The CUDA plugin is built for sm_${names}, and as PTX for later cards")

if(GFELIM_WERROR)
  list(APPEND flags -Werror=all-warnings -Xptxas=--warn-on-spills,--warning-as-error)
endif()
file(REAL_PATH ${GFELIM_NVCC} toolkit)
cmake_path(GET toolkit PARENT_PATH toolkit)
find_library(GFELIM_CUBLAS cublas HINTS ${toolkit}/.. PATH_SUFFIXES lib64 lib)
if(GFELIM_CUBLAS)
  cmake_path(GET GFELIM_CUBLAS PARENT_PATH libraries)
  cmake_path(NORMAL_PATH libraries)
  list(APPEND flags -L${libraries} -Xlinker=-rpath,${libraries})
endif()

set(plugin ${PROJECT_BINARY_DIR}/libgfelim-cuda.so)
file(GLOB sources CONFIGURE_DEPENDS *.h *.cu kernels/*.cuh)
add_custom_command(OUTPUT ${plugin} DEPENDS ${sources} VERBATIM
  COMMENT "Building the CUDA plugin"
  COMMAND ${GFELIM_NVCC} -std=c++17 -O2 ${flags} --threads=0 -shared -cudart=static
          -Xcompiler=-fPIC,-fvisibility=hidden -I${PROJECT_SOURCE_DIR}
          ${CMAKE_CURRENT_SOURCE_DIR}/plugin.cu -lcublas -o ${plugin})
add_custom_target(cuda_plugin ALL DEPENDS ${plugin})
