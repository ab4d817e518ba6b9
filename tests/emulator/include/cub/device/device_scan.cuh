// Stands in for CUB's scan.
#pragma once

#include "algorithm.hpp"

namespace cub {

struct DeviceScan {
  template <typename T>
  static cudaError_t ExclusiveSum(void* scratch, std::size_t& bytes, const T* from, T* to,
                                  std::size_t count, cudaStream_t stream) {
    using namespace mmcc::emulator;
    return run_algorithm(scratch, bytes, stream, {range_of(from, count), range_of(to, count)}, [&] {
      T sum = 0;
      for (std::size_t i = 0; i < count; ++i) to[i] = std::exchange(sum, sum + from[i]);
    });
  }
};

}  // namespace cub
