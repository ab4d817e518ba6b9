// Stands in for CUB's selection.
#pragma once

#include <algorithm>

#include "algorithm.hpp"

namespace cub {

struct DeviceSelect {
  template <typename T, typename Count, typename Predicate>
  static cudaError_t If(void* scratch, std::size_t& bytes, const T* from, T* to, Count* total,
                        std::int64_t count, Predicate predicate, cudaStream_t stream) {
    using namespace mmcc::emulator;
    return run_algorithm(
        scratch, bytes, stream, {range_of(from, count), range_of(to, 0), range_of(total, 1)},
        [&] { *total = static_cast<Count>(std::copy_if(from, from + count, to, predicate) - to); });
  }
};

}  // namespace cub
