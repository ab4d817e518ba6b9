# Gives one of the project's own targets its language level, warnings and private headers.
function(mmcc_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(${target} PRIVATE MMCC_VERSION="${PROJECT_VERSION}"
                             MMCC_WITH_CUDA=$<BOOL:${MMCC_WITH_CUDA}>)
  # Fused multiply-adds would make floating-point results depend on the processor.
  set(flags -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-semantic-interposition)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(REMOVE_ITEM flags -fno-semantic-interposition)
  endif()
  if(MMCC_WERROR)
    list(APPEND flags -Werror)
  endif()
  if(MMCC_SANITIZE)
    list(APPEND flags -fsanitize=address,undefined -fno-sanitize-recover=all
         -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    target_link_options(${target} PUBLIC -fsanitize=address,undefined)
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
endfunction()
