# A module, so that only a run that wants the GPU loads CUDA's libraries.
file(GLOB sources CONFIGURE_DEPENDS *.cu)
# Each file pays for the runtime's headers, so they compile as one. CUB's file changes seldom and
# stays apart.
list(FILTER sources EXCLUDE REGEX "/primitives.cu$")
list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN sources "" includes)
file(GENERATE OUTPUT kernels.cu CONTENT "${includes}")
add_library(mmcc_cuda MODULE ${CMAKE_CURRENT_BINARY_DIR}/kernels.cu primitives.cu)
mmcc_configure_target(mmcc_cuda)
target_include_directories(mmcc_cuda PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(mmcc_cuda PRIVATE CUDA::cublas CUDA::cusparse ${CMAKE_DL_LIBS})
# The loader often does not know where the toolkit is, though CMake assumes that it does.
set_target_properties(mmcc_cuda PROPERTIES
  CUDA_VISIBILITY_PRESET hidden
  BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH ${CUDAToolkit_LIBRARY_DIR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
# CUB asks for a dependent launch by the GPU's architecture, but code from PTX older than 9.0 lacks
# the wait that goes with it. In CCCL 3.0 only the merge sort asks; later versions heed this.
target_compile_definitions(mmcc_cuda PRIVATE CCCL_DISABLE_PDL)
# CMake learnt nvcc's C++20 flag only in 3.25.2.
target_compile_options(mmcc_cuda PRIVATE -std=c++20 -Xcompiler=-Wall,-Wextra)
# CUB's tunings accept a few spills, so only our own kernels are held to none.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/kernels.cu PROPERTIES
                            COMPILE_OPTIONS -Xptxas=--warn-on-spills)
if(MMCC_WERROR)
  target_compile_options(mmcc_cuda PRIVATE --Werror=all-warnings -Xptxas=--warning-as-error
                         -Xcompiler=-Werror)
endif()
if(TARGET mmcc_cli)
  add_dependencies(mmcc_cli mmcc_cuda)
endif()
