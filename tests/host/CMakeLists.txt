gfelim_test(test_host field_test.cpp limits_test.cpp memory_test.cpp)
gfelim_test(test_io io_test.cpp)
target_link_libraries(test_io PRIVATE ZLIB::ZLIB)
