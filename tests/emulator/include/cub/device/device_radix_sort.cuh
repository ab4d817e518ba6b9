// Stands in for CUB's radix sort, which changes buffers with each pass.
#pragma once

#include <algorithm>
#include <numeric>

#include "algorithm.hpp"

namespace cub {

template <typename T>
struct DoubleBuffer {
  DoubleBuffer(T* current, T* alternate) : buffers{current, alternate} {}

  T* Current() const { return buffers[selector]; }
  T* Alternate() const { return buffers[1 - selector]; }

  std::array<T*, 2> buffers;
  int selector = 0;
};

struct DeviceRadixSort {
  template <typename Key, typename Value>
  static cudaError_t SortPairs(void* scratch, std::size_t& bytes, DoubleBuffer<Key>& keys,
                               DoubleBuffer<Value>& values, std::size_t count, int begin_bit,
                               int end_bit, cudaStream_t stream) {
    static_assert(std::is_unsigned_v<Key>, "only unsigned keys are emulated");
    using namespace mmcc::emulator;
    constexpr int kPassBits = 8;
    const std::vector operands{range_of(keys.Current(), count), range_of(keys.Alternate(), count),
                               range_of(values.Current(), count),
                               range_of(values.Alternate(), count)};
    return run_algorithm(scratch, bytes, stream, operands, [&] {
      for (int bit = begin_bit; bit < end_bit; bit += kPassBits) {
        const Key mask = (Key{1} << std::min(kPassBits, end_bit - bit)) - 1;
        const Key* from = keys.Current();
        std::array<std::size_t, (1 << kPassBits) + 1> places{};
        for (std::size_t i = 0; i < count; ++i) ++places[(from[i] >> bit & mask) + 1];
        std::partial_sum(places.begin(), places.end(), places.begin());
        for (std::size_t i = 0; i < count; ++i) {
          const std::size_t place = places[from[i] >> bit & mask]++;
          keys.Alternate()[place] = from[i];
          values.Alternate()[place] = values.Current()[i];
        }
        keys.selector ^= 1;
        values.selector ^= 1;
      }
    });
  }
};

}  // namespace cub
