# Finds a package or stops with the name to install. A macro, so that its results stay visible.
macro(mmcc_require name debian_package)
  find_package(${name} QUIET ${ARGN})
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "mmcc needs ${name}, which was not found. "
                        "On Debian or Ubuntu: apt-get install ${debian_package}")
  endif()
endmacro()

mmcc_require(OpenMP "g++ (or libomp-dev for clang)" COMPONENTS CXX)
mmcc_require(EXPAT libexpat1-dev)
mmcc_require(fmt libfmt-dev)
mmcc_require(ZLIB zlib1g-dev)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
mmcc_require(zstd libzstd-dev)
mmcc_require(Iconv libc6-dev)
