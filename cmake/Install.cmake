# The shared library, and what `cmake --install` puts where. Every path that an installed file holds
# is relative, so the prefix may be moved.
include(CMakePackageConfigHelpers)

set(programs gfelim_cli gfelim_msolve)
# All that is installed, without the tests.
add_custom_target(installable ALL DEPENDS ${programs} gfelim_shared)

# The static library's objects, linked once more. Hidden visibility leaves the names of gfelim.h, and
# the version script hides those that the compiler and the linker add.
set(exports ${CMAKE_CURRENT_LIST_DIR}/install/exports.map)
add_library(gfelim_shared SHARED include/gfelim.h)
add_library(gfelim::gfelim ALIAS gfelim_shared)
target_include_directories(gfelim_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gfelim_shared PRIVATE -Wl,--whole-archive gfelim -Wl,--no-whole-archive)
# OpenMP's threads outlive a call, so dlclose must not unmap the code that they came from.
target_link_options(gfelim_shared PRIVATE
  LINKER:--version-script=${exports} LINKER:-Bsymbolic-functions LINKER:-z,nodelete)
set_target_properties(gfelim_shared PROPERTIES
  OUTPUT_NAME gfelim EXPORT_NAME gfelim LINKER_LANGUAGE C LINK_DEPENDS ${exports})

# Libraries from outside the system's folders, as in a Conda environment, are found again there.
set_target_properties(gfelim_shared ${programs} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  # A wheel holds no links, and its prefix is the environment's. Its programs are the real ones,
  # which start without Python.
  set(prefix ${SKBUILD_DATA_DIR}/)
  install(TARGETS ${programs} DESTINATION ${SKBUILD_SCRIPTS_DIR})
  install(TARGETS gfelim_shared DESTINATION gfelim)
  install(FILES include/gfelim.h DESTINATION gfelim)
else()
  set(prefix "")
  set_target_properties(gfelim_shared PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  install(TARGETS ${programs})
  install(TARGETS gfelim_shared EXPORT gfelim)
  install(FILES include/gfelim.h TYPE INCLUDE)
  install(FILES LICENSE TYPE DOC RENAME copyright)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

  set(package ${CMAKE_INSTALL_LIBDIR}/cmake/gfelim)
  install(EXPORT gfelim NAMESPACE gfelim:: DESTINATION ${package} FILE gfelimConfig.cmake)
  write_basic_package_version_file(gfelimConfigVersion.cmake COMPATIBILITY SameMajorVersion)
  install(FILES ${PROJECT_BINARY_DIR}/gfelimConfigVersion.cmake DESTINATION ${package})

  file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/install/gfelim.pc.in gfelim.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/gfelim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()

# With PYTHONPATH=build/python, the Python package runs from the source, on this build's library.
if(GFELIM_TESTS)
  set(package ${PROJECT_BINARY_DIR}/python/gfelim)
  file(REMOVE_RECURSE ${package})
  file(MAKE_DIRECTORY ${package})
  file(GLOB parts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/gfelim/*)
  foreach(part ${parts} ${PROJECT_SOURCE_DIR}/include/gfelim.h ${PROJECT_BINARY_DIR}/libgfelim.so)
    get_filename_component(name ${part} NAME)
    file(CREATE_LINK ${part} ${package}/${name} SYMBOLIC)
  endforeach()
endif()

# The programs and the library look for the plugin as device/select/loader.c says.
if(TARGET cuda_plugin)
  add_dependencies(installable cuda_plugin)
  set(plugin ${PROJECT_BINARY_DIR}/libgfelim-cuda.so)
  install(FILES ${plugin} DESTINATION ${prefix}${CMAKE_INSTALL_LIBDIR}/gfelim)
  if(SKBUILD)
    install(FILES ${plugin} DESTINATION gfelim)
  endif()
endif()
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_source_files_properties(device/select/loader.c PROPERTIES
  COMPILE_DEFINITIONS GFE_LIB_FROM_BIN="${lib_from_bin}")

# The program writes its own manual page and completions.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  function(gfelim_describe name folder)
    set(file ${PROJECT_BINARY_DIR}/share/${name})
    add_custom_command(OUTPUT ${file} COMMAND gfelim_cli ${ARGN} -o ${file} DEPENDS gfelim_cli)
    target_sources(installable PRIVATE ${file})
    install(FILES ${file} DESTINATION ${prefix}${folder})
  endfunction()

  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
  gfelim_describe(gfelim.1 ${CMAKE_INSTALL_MANDIR}/man1 manual)
  gfelim_describe(gfelim ${CMAKE_INSTALL_DATADIR}/bash-completion/completions completion bash)
  gfelim_describe(_gfelim ${CMAKE_INSTALL_DATADIR}/zsh/site-functions completion zsh)
  gfelim_describe(gfelim.fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d completion fish)
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/debian.cmake)
  configure_file(cmake/install/debian.cmake.in debian.cmake @ONLY)
  include(CPack)
endif()
