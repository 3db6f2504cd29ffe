gfelim_test(test_homology homology_test.cpp)
