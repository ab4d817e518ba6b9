mmcc_add_suite(io_tests)
