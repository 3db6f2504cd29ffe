# The plugin's own source, compiled as C++ against the emulator. Programs in its folder load it.
set(plugin_source ${PROJECT_SOURCE_DIR}/device/cuda/plugin.cu)
add_library(emulated_plugin MODULE ${plugin_source} blas.cpp cards.cpp grid.cpp memory.cpp
                                   streams.cpp)
set_source_files_properties(${plugin_source} PROPERTIES LANGUAGE CXX COMPILE_OPTIONS -O2)
set_source_files_properties(blas.cpp PROPERTIES COMPILE_OPTIONS -O3)
set_target_properties(emulated_plugin PROPERTIES OUTPUT_NAME gfelim-cuda CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/emulated)
target_include_directories(emulated_plugin PRIVATE include ${PROJECT_SOURCE_DIR})
target_compile_options(emulated_plugin PRIVATE -O1 ${GFELIM_WARNINGS} -Wno-unknown-pragmas
                                               -fno-strict-aliasing)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64" AND NOT CMAKE_CROSSCOMPILING)
  # The switch between fibers knows nothing of shadow stacks.
  target_compile_options(emulated_plugin PRIVATE -march=native -fcf-protection=none)
endif()
