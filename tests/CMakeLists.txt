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

# Adds this folder's tests to a program. A program's files compile together, since most of the
# compiler's time goes on GoogleTest's headers.
function(mmcc_add_suite name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  if(NOT TARGET ${name})
    mmcc_add_test_program(${name})
  endif()
  target_sources(${name} PRIVATE ${sources})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

function(mmcc_add_test_program name)
  add_executable(${name})
  mmcc_configure_target(${name})
  target_link_libraries(${name} PRIVATE mmcc_test_support GTest::gtest_main)
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  # Tests use more threads than there are cores, where spinning would waste the time slice.
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

include(emulator/Emulator.cmake)
include(GoogleTest)
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
