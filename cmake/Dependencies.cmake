# Finds a package or stops with the name to install. A macro, so that its results stay visible.
macro(mmcc_require name debian_package)
  find_package(${name} QUIET ${ARGN})
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "mmcc needs ${name}, which was not found. "
                        "On Debian or Ubuntu: apt-get install ${debian_package}")
  endif()
endmacro()

mmcc_require(Threads libc6-dev)
mmcc_require(EXPAT libexpat1-dev)
mmcc_require(fmt libfmt-dev)
mmcc_require(ZLIB zlib1g-dev)
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
mmcc_require(zstd libzstd-dev)
mmcc_require(utf8proc libutf8proc-dev)
mmcc_require(Iconv libc6-dev)
# Only their headers are needed to build. libarchive is loaded when an archive is first read.
mmcc_require(LibArchive libarchive-dev)
mmcc_require(nlohmann_json nlohmann-json3-dev)
