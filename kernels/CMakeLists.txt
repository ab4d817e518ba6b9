# A module, so that only a run that wants the GPU loads CUDA's libraries.
file(GLOB sources CONFIGURE_DEPENDS *.cu)
# Each file pays for the runtime's headers, so they compile as one. Thrust's file changes seldom and
# stays apart.
list(FILTER sources EXCLUDE REGEX "/primitives.cu$")
list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN sources "" includes)
file(GENERATE OUTPUT kernels.cu CONTENT "${includes}")
add_library(mmcc_cuda MODULE ${CMAKE_CURRENT_BINARY_DIR}/kernels.cu primitives.cu)
mmcc_configure_target(mmcc_cuda)
target_include_directories(mmcc_cuda PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(mmcc_cuda PRIVATE CUDA::cublas CUDA::cusparse ${CMAKE_DL_LIBS})
set_target_properties(mmcc_cuda PROPERTIES
  CUDA_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
# Translating takes longer than assembling, so by default neighbouring generations share their PTX.
# With sm_75's for all, CUB's scan spills registers.
if(CMAKE_CUDA_ARCHITECTURES STREQUAL mmcc_default_architectures)
  set_target_properties(mmcc_cuda PROPERTIES CUDA_ARCHITECTURES OFF)
  set(codes "75,code=[compute_75,sm_75]" "80,code=[sm_80,sm_90]")
  if("100-real" IN_LIST CMAKE_CUDA_ARCHITECTURES)
    list(APPEND codes "100,code=[sm_100,sm_120]")
  endif()
  list(TRANSFORM codes PREPEND --generate-code=arch=compute_)
  target_compile_options(mmcc_cuda PRIVATE ${codes})
endif()
# Otherwise each of Thrust's kernels is compiled for two widths of index.
target_compile_definitions(mmcc_cuda PRIVATE THRUST_FORCE_64_BIT_OFFSET_TYPE)
# CMake learnt nvcc's C++20 flag only in 3.25.2.
target_compile_options(mmcc_cuda PRIVATE -std=c++20 -Xptxas=--warn-on-spills -Xcompiler=-Wall,-Wextra)
if(MMCC_WERROR)
  target_compile_options(mmcc_cuda PRIVATE --Werror=all-warnings -Xptxas=--warning-as-error
                         -Xcompiler=-Werror)
endif()
if(TARGET mmcc_cli)
  add_dependencies(mmcc_cli mmcc_cuda)
endif()
