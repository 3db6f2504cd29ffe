add_library(kernel_suite STATIC kernel_suite.cpp)
target_link_libraries(kernel_suite PUBLIC test_support)

gfelim_test(test_cpu cpu_test.cpp)
target_link_libraries(test_cpu PRIVATE kernel_suite m)
# The x86 tiers in plain C, so that any processor tests their paths.
gfelim_cpu_tier(test_cpu plain-avx2 32 0)
gfelim_cpu_tier(test_cpu plain-avx512 64 0)
gfelim_cpu_tier(test_cpu plain-avx512-vnni 64 1)
