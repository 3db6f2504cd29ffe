gfelim_test(test_engine engine_test.cpp workers_test.cpp)
