gfelim_test(test_host field_test.cpp memory_test.cpp)
