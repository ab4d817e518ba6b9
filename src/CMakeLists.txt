file(GLOB library_sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/cli/[^/]*$")

add_library(mmcc STATIC ${library_sources})
add_library(mmcc::mmcc ALIAS mmcc)
mmcc_configure_target(mmcc)
target_include_directories(mmcc PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(mmcc PRIVATE OpenMP::OpenMP_CXX fmt::fmt ZLIB::ZLIB)
