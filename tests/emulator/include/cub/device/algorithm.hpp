// What the stand-ins for CUB share. An algorithm asks for scratch memory as it would on a GPU, is
// checked like a launch, and then runs on the host.
#pragma once

#include "emulator/kernel_interface.hpp"

namespace mmcc::emulator {

template <typename T>
Range range_of(const T* first, std::size_t count) {
  return {first, count * sizeof(T)};
}

template <typename Body>
cudaError_t run_algorithm(void* scratch, std::size_t& bytes, cudaStream_t stream,
                          std::vector<Range> operands, Body body) {
  constexpr std::size_t kScratchBytes = 256;
  if (scratch == nullptr) {
    bytes = kScratchBytes;
    return cudaSuccess;
  }
  operands.push_back({scratch, kScratchBytes});
  const cudaError_t status = start_algorithm(stream, operands);
  if (status == cudaSuccess) body();
  return status;
}

}  // namespace mmcc::emulator
