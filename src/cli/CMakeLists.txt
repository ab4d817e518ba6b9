mmcc_require(CLI11 libcli11-dev)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
add_library(mmcc_commands STATIC ${sources})
mmcc_configure_target(mmcc_commands)
target_link_libraries(mmcc_commands PUBLIC mmcc::mmcc fmt::fmt nlohmann_json::nlohmann_json
                      PRIVATE CLI11::CLI11)
# Compiling the JSON and CLI11 headers takes far longer than the code that uses them.
set_target_properties(mmcc_commands PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
target_compile_options(mmcc_commands PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)

string(REPLACE ";" " " architectures "${CMAKE_CUDA_ARCHITECTURES}")
target_compile_definitions(mmcc_commands PRIVATE MMCC_CUDA_ARCHITECTURES="${architectures}")

add_executable(mmcc_cli main.cpp)
mmcc_configure_target(mmcc_cli)
target_link_libraries(mmcc_cli PRIVATE mmcc_commands)
set_target_properties(mmcc_cli PROPERTIES OUTPUT_NAME mmcc)
