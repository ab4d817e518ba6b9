# Compiles unchanged CUDA sources as C++, into a static library that runs on the emulator.
function(mmcc_add_emulated_library name)
  add_library(${name} STATIC ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES LANGUAGE CXX)
  mmcc_configure_target(${name})
  target_link_libraries(${name} PUBLIC mmcc_emulator PRIVATE mmcc_emulator_headers)
  # nvcc includes this header unasked. Atomics reach a value through a pointer of another type.
  target_compile_options(${name} PRIVATE "SHELL:-include cuda_runtime.h" -fno-strict-aliasing)
  if(MMCC_SANITIZE)
    # Thrust's CPU system binds a reference to a null pointer to its stateless tag.
    target_compile_options(${name} PRIVATE -fno-sanitize=null)
  endif()
endfunction()
