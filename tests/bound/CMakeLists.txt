mmcc_add_suite(bound_tests)
