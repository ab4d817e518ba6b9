# Gives one of the project's own targets its language level, warnings and private headers.
function(mmcc_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(${target} PRIVATE MMCC_VERSION="${PROJECT_VERSION}"
                             MMCC_WITH_CUDA=$<BOOL:${MMCC_WITH_CUDA}>)
  # Fused multiply-adds would make floating-point results depend on the processor.
  set(flags -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND flags -fno-semantic-interposition)
  elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    list(APPEND flags -Wno-pass-failed) # A simd pragma is only a hint.
  endif()
  if(MMCC_WERROR)
    list(APPEND flags -Werror)
  endif()
  if(MMCC_SANITIZE)
    list(APPEND flags -fsanitize=address,undefined -fno-sanitize-recover=all
         -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    # Compilers differ in how they announce it.
    target_compile_definitions(${target} PRIVATE MMCC_WITH_ASAN)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
  if(MMCC_SANITIZE_THREADS)
    list(APPEND flags -fsanitize=thread)
    target_link_options(${target} PUBLIC -fsanitize=thread)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
endfunction()

# Most of a file's compile time goes on library headers, so the sources of a folder compile as one
# unit. A source with flags of its own stays apart.
function(mmcc_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
