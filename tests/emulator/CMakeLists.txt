# The emulator needs the toolkit's headers, and links none of its libraries.
find_package(CUDAToolkit QUIET)
if(NOT CUDAToolkit_FOUND)
  return()
endif()
mmcc_require(Boost libboost-context-dev CONFIG COMPONENTS context)

# include/ comes first, to hide the toolkit's headers of the same names.
set(cccl_folders ${CUDAToolkit_INCLUDE_DIRS})
list(TRANSFORM cccl_folders APPEND /cccl)
add_library(mmcc_emulator_headers INTERFACE)
target_include_directories(mmcc_emulator_headers SYSTEM INTERFACE
                           include ${CUDAToolkit_INCLUDE_DIRS} ${cccl_folders})
target_compile_definitions(mmcc_emulator_headers INTERFACE
                           NVTX_DISABLE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)

file(GLOB device_sources CONFIGURE_DEPENDS device/*.cpp)
add_library(mmcc_emulator STATIC ${device_sources})
mmcc_configure_target(mmcc_emulator)
target_include_directories(mmcc_emulator PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(mmcc_emulator PRIVATE mmcc_emulator_headers Boost::context GTest::gtest)
target_compile_options(mmcc_emulator PRIVATE -O1)
# Hidden, so that the real module never binds to a stand-in when a test loads it.
set_target_properties(mmcc_emulator PROPERTIES CXX_VISIBILITY_PRESET hidden UNITY_BUILD ON)
if(MMCC_SANITIZE)
  target_compile_definitions(mmcc_emulator PRIVATE MMCC_EMULATOR_ASAN)
endif()

mmcc_add_suite(cuda_tests mmcc_emulator mmcc_emulator_headers)
if(MMCC_SANITIZE)
  target_compile_options(cuda_tests PRIVATE -fno-sanitize=null) # See Emulator.cmake.
endif()
# The stand-in checks its operands' bounds itself, and instrumented it takes minutes.
set_source_files_properties(device/cublas.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all"
                            SKIP_UNITY_BUILD_INCLUSION ON)
