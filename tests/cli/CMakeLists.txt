mmcc_require(nlohmann_json nlohmann-json3-dev)
mmcc_add_suite(program_tests nlohmann_json::nlohmann_json)
add_dependencies(program_tests mmcc_cli)
