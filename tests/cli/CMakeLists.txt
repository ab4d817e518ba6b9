mmcc_require(nlohmann_json nlohmann-json3-dev)
mmcc_add_suite(cli_tests nlohmann_json::nlohmann_json)
add_dependencies(cli_tests mmcc_cli)
