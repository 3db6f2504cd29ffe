gfelim_test(test_plane plane_test.cpp)
