gfelim_test(test_cover cover_test.cpp)
