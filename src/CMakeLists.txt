file(GLOB_RECURSE library_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(FILTER library_sources EXCLUDE REGEX "^cli/")

# Only these files may use wider instructions; metric/simd/kernel.cpp picks one at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  function(mmcc_instruction_set file)
    set_source_files_properties(metric/simd/${file} PROPERTIES COMPILE_OPTIONS "${ARGN}")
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
target_link_libraries(mmcc PRIVATE Threads::Threads fmt::fmt ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_link_libraries(mmcc PRIVATE EXPAT::EXPAT zstd::libzstd_shared Iconv::Iconv
                                   utf8proc::utf8proc)
target_include_directories(mmcc SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS}
  $<TARGET_PROPERTY:nlohmann_json::nlohmann_json,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_options(mmcc PRIVATE -fopenmp-simd) # The pragma only; no run-time library.
# Nothing reads the exception flags, and without this no loop that compares floats is vectorised.
target_compile_options(mmcc PRIVATE -fno-trapping-math)
mmcc_compile_by_folder(mmcc ${library_sources})
# The JSON header would use up the inlining that the compiler allows the other formats.
set_source_files_properties(io/formats/node_link.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(MMCC_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
