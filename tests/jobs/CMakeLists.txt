add_library(test_jobs STATIC ideals.cpp matrices.cpp topology.cpp)
target_link_libraries(test_jobs PUBLIC test_support)

gfelim_test(test_allocations allocations_test.cpp)
gfelim_test(test_threads threads_test.cpp)
foreach(test test_allocations test_threads)
  target_link_libraries(${test} PRIVATE test_jobs)
  # Their threads may outnumber the cores.
  set_tests_properties(${test} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
