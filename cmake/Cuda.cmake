# Sets MMCC_WITH_CUDA if the CUDA module is built. The emulator in the tests needs only the
# toolkit's headers, which CUDAToolkit_FOUND stands for.
set(MMCC_CUDA AUTO CACHE STRING "Build the CUDA module: ON, OFF, or AUTO if there is a toolkit")
set(MMCC_WITH_CUDA OFF)
find_package(CUDAToolkit 12.0 QUIET)

if(MMCC_CUDA AND CUDAToolkit_FOUND)
  if(NOT DEFINED CMAKE_CUDA_COMPILER AND NOT DEFINED ENV{CUDACXX})
    set(ENV{CUDACXX} ${CUDAToolkit_NVCC_EXECUTABLE})
  endif()
  # A toolkit can be present and still refuse this host compiler.
  include(CheckLanguage)
  check_language(CUDA)
  if(CMAKE_CUDA_COMPILER)
    set(MMCC_WITH_CUDA ON)
  endif()
endif()

if(MMCC_WITH_CUDA)
  # Code for one generation runs on its later revisions. Any other GPU compiles the newest PTX that
  # is not newer than itself: 100's on sm_110, and 120's on whatever comes later.
  set(mmcc_default_architectures 75-real 80-real 90)
  if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
    set(mmcc_default_architectures 75-real 80-real 90-real 100 120)
  endif()
  if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
    set(CMAKE_CUDA_ARCHITECTURES "${mmcc_default_architectures}" CACHE STRING
        "GPU architectures to build for")
  endif()
  enable_language(CUDA)
elseif(MMCC_CUDA AND NOT MMCC_CUDA STREQUAL "AUTO")
  message(FATAL_ERROR "MMCC_CUDA is on, but no working CUDA toolkit (12.0 or later) was found")
endif()
