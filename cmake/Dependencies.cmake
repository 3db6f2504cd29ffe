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
