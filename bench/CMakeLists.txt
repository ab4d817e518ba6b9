mmcc_require(benchmark libbenchmark-dev)
find_library(GRAPHBLAS_LIBRARY graphblas)
find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(OPENBLAS_LIBRARY openblas)
if(NOT GRAPHBLAS_LIBRARY OR NOT GRAPHBLAS_INCLUDE_DIR OR NOT OPENBLAS_LIBRARY)
  message(FATAL_ERROR "The benchmarks need SuiteSparse:GraphBLAS and OpenBLAS. "
                      "On Debian or Ubuntu: apt-get install libgraphblas-dev libopenblas-dev")
endif()

if(NOT TARGET mmcc_cli)
  message(FATAL_ERROR "MMCC_BUILD_BENCHMARKS needs MMCC_BUILD_PROGRAM")
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(mmcc_bench ${sources} ${PROJECT_SOURCE_DIR}/tests/support/data.cpp)
mmcc_configure_target(mmcc_bench)
target_include_directories(mmcc_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_include_directories(mmcc_bench SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
target_compile_definitions(mmcc_bench PRIVATE MMCC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(mmcc_bench PRIVATE mmcc::mmcc fmt::fmt benchmark::benchmark nlohmann_json::nlohmann_json
                      ${GRAPHBLAS_LIBRARY} ${OPENBLAS_LIBRARY})
add_dependencies(mmcc_bench mmcc_cli)
# What is timed is in the libraries and the program.
target_compile_options(mmcc_bench PRIVATE -O1)
set_target_properties(mmcc_bench PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
