mmcc_require(GTest "libgtest-dev libgmock-dev")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(mmcc_test_support STATIC ${support_sources})
mmcc_configure_target(mmcc_test_support)
target_include_directories(mmcc_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mmcc_test_support PUBLIC mmcc::mmcc fmt::fmt GTest::gmock GTest::gtest)
target_compile_definitions(mmcc_test_support PUBLIC MMCC_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           MMCC_PROGRAM_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

# The cubic twin is the tests' own code, and would take minutes under the sanitizers.
set_source_files_properties(support/naive.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-sanitize=all"
                            SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(mmcc_test_support PROPERTIES UNITY_BUILD ON)
target_compile_options(mmcc_test_support PRIVATE -Og)

include(GoogleTest)

# mmcc_add_test_program(NAME FOLDER...): the tests in those folders, but not in folders below them.
function(mmcc_add_test_program name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_executable(${name} ${sources})
  mmcc_configure_target(${name})
  mmcc_compile_by_folder(${name} ${sources})
  target_link_libraries(${name} PRIVATE mmcc_test_support GTest::gtest_main)
  target_compile_options(${name} PRIVATE -O0)
  # The linker keeps the first copy of an inline function, which should be the one that users run.
  if(NOT APPLE)
    target_link_options(${name} PRIVATE
                        "LINKER:--whole-archive,$<TARGET_FILE:mmcc>,--no-whole-archive")
  endif()
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

# GLPK is the independent solver that the relaxation is checked against.
find_path(GLPK_INCLUDE_DIR glpk.h)
find_library(GLPK_LIBRARY glpk)
if(NOT GLPK_INCLUDE_DIR OR NOT GLPK_LIBRARY)
  message(FATAL_ERROR "mmcc's tests need GLPK, which was not found. "
                      "On Debian or Ubuntu: apt-get install libglpk-dev")
endif()
mmcc_add_test_program(algorithm_tests core graph metric metric/* rounding search bound bound/*
                      backend methods)
target_link_libraries(algorithm_tests PRIVATE ${GLPK_LIBRARY})
target_compile_options(algorithm_tests PRIVATE -fopenmp-simd) # For the pragmas in headers.
target_include_directories(algorithm_tests SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})

mmcc_add_test_program(release_tests release)

mmcc_add_test_program(io_tests io/*)
target_link_libraries(io_tests PRIVATE ZLIB::ZLIB zstd::libzstd_shared LibArchive::LibArchive)

# The library's threads are tested above. ThreadSanitizer cannot follow the emulator's fibers.
if(MMCC_SANITIZE_THREADS)
  return()
endif()

if(TARGET mmcc_mpi)
  mmcc_add_test_program(program_tests cli cli/mpi)
  add_library(threadless_mpi MODULE cli/mpi/shim/threadless_mpi.cpp)
  add_dependencies(program_tests mmcc_mpi threadless_mpi)
  target_compile_definitions(program_tests PRIVATE MMCC_MPIRUN="${MPIEXEC_EXECUTABLE}"
                             MMCC_THREADLESS_MPI="$<TARGET_FILE:threadless_mpi>")
else()
  mmcc_add_test_program(program_tests cli)
endif()
target_link_libraries(program_tests PRIVATE nlohmann_json::nlohmann_json)
add_dependencies(program_tests mmcc_cli)

add_subdirectory(emulator)
add_subdirectory(fuzz)
