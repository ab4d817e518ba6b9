file(GLOB library_sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/cli/[^/]*$")

# Only these files may use wider instructions; popcount/kernel.cpp picks one at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  function(mmcc_instruction_set file)
    set_source_files_properties(popcount/${file} PROPERTIES COMPILE_OPTIONS "${ARGN}")
  endfunction()
  mmcc_instruction_set(x86_avx2.cpp -mavx2)
  mmcc_instruction_set(x86_avx512.cpp -mavx512bw)
  mmcc_instruction_set(x86_avx512_popcount.cpp -mavx512vpopcntdq)
else()
  list(FILTER library_sources EXCLUDE REGEX "/x86_[^/]*$")
endif()

add_library(mmcc STATIC ${library_sources})
add_library(mmcc::mmcc ALIAS mmcc)
mmcc_configure_target(mmcc)
target_include_directories(mmcc PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(mmcc PRIVATE OpenMP::OpenMP_CXX fmt::fmt ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_link_libraries(mmcc PRIVATE EXPAT::EXPAT zstd::libzstd_shared Iconv::Iconv)
# Most of a file's compile time goes on standard headers, so folders compile a few to a unit.
set_target_properties(mmcc PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(folders "io" "metric|popcount" "backend|cluster|distributed|rounding" "bound|lp|refine"
                "formats" "core|evaluate|generate|graph")
  set(sources ${library_sources})
  list(FILTER sources INCLUDE REGEX "/(${folders})/[^/]*$")
  string(REGEX MATCH "[a-z]+" group ${folders})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
endforeach()

if(MMCC_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
