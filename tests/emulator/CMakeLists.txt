# The emulator needs the toolkit's headers, and links none of its libraries.
find_package(CUDAToolkit QUIET)
if(NOT CUDAToolkit_FOUND)
  return()
endif()
mmcc_require(Boost libboost-context-dev CONFIG COMPONENTS context)

# include/ comes first, to hide the toolkit's headers of the same names.
add_library(mmcc_emulator_headers INTERFACE)
target_include_directories(mmcc_emulator_headers SYSTEM INTERFACE
                           include ${CUDAToolkit_INCLUDE_DIRS})
target_compile_definitions(mmcc_emulator_headers INTERFACE NVTX_DISABLE)

file(GLOB device_sources CONFIGURE_DEPENDS device/*.cpp)
add_library(mmcc_emulator STATIC ${device_sources})
mmcc_configure_target(mmcc_emulator)
target_include_directories(mmcc_emulator PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(mmcc_emulator PRIVATE mmcc_emulator_headers Boost::context GTest::gtest)
target_compile_options(mmcc_emulator PRIVATE -O1)
# Hidden, so that the real module never binds to a stand-in when a test loads it.
set_target_properties(mmcc_emulator PROPERTIES CXX_VISIBILITY_PRESET hidden UNITY_BUILD ON)

# The unchanged CUDA sources, compiled as C++.
file(GLOB kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/kernels/*.cu)
add_library(mmcc_emulated_kernels STATIC ${kernel_sources})
set_source_files_properties(${kernel_sources} PROPERTIES LANGUAGE CXX)
mmcc_configure_target(mmcc_emulated_kernels)
target_include_directories(mmcc_emulated_kernels PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(mmcc_emulated_kernels PUBLIC mmcc_emulator PRIVATE mmcc_emulator_headers)
# nvcc includes this header unasked. Atomics reach a value through a pointer of another type.
target_compile_options(mmcc_emulated_kernels PRIVATE "SHELL:-include cuda_runtime.h"
                       -fno-strict-aliasing)
set_target_properties(mmcc_emulated_kernels PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

mmcc_add_test_program(cuda_tests . ../backend/cuda ../kernels)
target_include_directories(cuda_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(cuda_tests PRIVATE mmcc_emulated_kernels mmcc_emulator_headers
                      ${CMAKE_DL_LIBS})
if(MMCC_WITH_CUDA)
  add_dependencies(cuda_tests mmcc_cuda)
endif()
# The stand-in checks its operands' bounds itself, and instrumented it takes minutes.
set_source_files_properties(device/cublas.cpp PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all"
                            SKIP_UNITY_BUILD_INCLUSION ON)
