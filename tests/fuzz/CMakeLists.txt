# An ordinary build only compiles the target, so that it keeps up with the readers.
if(MMCC_BUILD_FUZZER)
  add_executable(mmcc_fuzz fuzzer.cpp)
  target_link_options(mmcc_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(mmcc_fuzz OBJECT fuzzer.cpp)
endif()
mmcc_configure_target(mmcc_fuzz)
target_link_libraries(mmcc_fuzz PRIVATE mmcc::mmcc)
