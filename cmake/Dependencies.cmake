# The libraries that the core links with.
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)

# Debian's GMP and FLINT come without CMake packages.
function(gfelim_import name library header package)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${library})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "${name} was not found. On Debian and Ubuntu, install ${package}.")
  endif()
  add_library(${name}::${library} UNKNOWN IMPORTED)
  set_target_properties(${name}::${library} PROPERTIES
    IMPORTED_LOCATION ${${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

gfelim_import(GMP gmp gmp.h libgmp-dev)
gfelim_import(FLINT flint flint/flint.h libflint-dev)
gfelim_import(PRIMESIEVE primesieve primesieve.h libprimesieve-dev)

# Gives the library an import's headers and, as GFE_<name>_SONAME, the name that host/library.h
# loads it by.
function(gfelim_load_on_demand name)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${${name}_LIBRARY} OUTPUT_VARIABLE headers)
  if(NOT headers MATCHES "SONAME +([^ \n]+)")
    message(FATAL_ERROR "${${name}_LIBRARY} is not a shared library.")
  endif()
  set(soname ${CMAKE_MATCH_1})
  # The loader would not look outside the system's folders.
  get_filename_component(folder ${${name}_LIBRARY} DIRECTORY)
  if(NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
    set(soname ${folder}/${soname})
  endif()
  target_compile_definitions(gfelim PRIVATE GFE_${name}_SONAME="${soname}")
  target_include_directories(gfelim SYSTEM PRIVATE ${${name}_INCLUDE_DIR})
  set(GFELIM_LOADED_ON_DEMAND ${GFELIM_LOADED_ON_DEMAND} ${${name}_LIBRARY} PARENT_SCOPE)
endfunction()
