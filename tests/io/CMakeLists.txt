mmcc_add_suite(io_tests ZLIB::ZLIB zstd::libzstd_shared)
