# The command loads this plugin under mpirun, so nothing else links MPI.
option(GFELIM_MPI "Build the MPI plugin if MPI is found" ON)
if(GFELIM_MPI AND NOT SKBUILD)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(MPI_C_FOUND)
  message(STATUS "Building the MPI plugin with ${MPI_C_LIBRARIES}")
  add_library(mpi_plugin MODULE mpi.c)
  set_target_properties(mpi_plugin PROPERTIES
    OUTPUT_NAME gfelim-mpi
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    INSTALL_RPATH_USE_LINK_PATH ON)
  target_include_directories(mpi_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(mpi_plugin PRIVATE _GNU_SOURCE)
  target_compile_options(mpi_plugin PRIVATE ${GFELIM_WARNINGS})
  target_link_libraries(mpi_plugin PRIVATE MPI::MPI_C)
  add_dependencies(gfelim_cli mpi_plugin)
  install(TARGETS mpi_plugin DESTINATION ${CMAKE_INSTALL_LIBDIR}/gfelim)
endif()

file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_sources(gfelim_cli PRIVATE cluster.c)
target_compile_definitions(gfelim_cli PRIVATE GFE_LIB_FROM_BIN="${lib_from_bin}")
