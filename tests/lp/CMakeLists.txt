# GLPK is the independent solver that the relaxation is checked against.
find_path(GLPK_INCLUDE_DIR glpk.h)
find_library(GLPK_LIBRARY glpk)
if(NOT GLPK_INCLUDE_DIR OR NOT GLPK_LIBRARY)
  message(FATAL_ERROR "mmcc's tests need GLPK, which was not found. "
                      "On Debian or Ubuntu: apt-get install libglpk-dev")
endif()

mmcc_add_suite(algorithm_tests ${GLPK_LIBRARY})
target_include_directories(algorithm_tests SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
