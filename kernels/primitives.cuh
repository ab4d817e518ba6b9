// Scans, selection and sorting, by CUB. They are all in one source file because each takes seconds
// to compile for each architecture. Pointers are to device memory, and only a function that returns
// a number waits for the device.
#pragma once

#include <bit>
#include <cstdint>

#include "runtime.cuh"

namespace mmcc::gpu {

// Replaces each value by the sum of those before it.
void exclusive_scan(const Stream& stream, std::uint32_t* values, std::uint64_t count);
void exclusive_scan(const Stream& stream, std::uint64_t* values, std::uint64_t count);

// Copies the values other than ~0 to the front of chosen, in order, and their number to total.
void select_present(const Stream& stream, const std::uint32_t* values, std::uint64_t count,
                    std::uint32_t* chosen, std::uint32_t* total);

inline std::uint32_t select_present(const Stream& stream, const Buffer<std::uint32_t>& values,
                                    Buffer<std::uint32_t>& chosen) {
  const auto total = stream.allocate<std::uint32_t>(1);
  select_present(stream, values.data(), values.size(), chosen.data(), total.data());
  return stream.read(total.data());
}

// The bits of a key that a sort looks at. It makes a pass for every eight.
struct BitRange {
  int begin;
  int end;
};

// Enough for keys up to and including the largest.
inline BitRange bits_up_to(std::uint64_t largest) {
  return {0, static_cast<int>(std::bit_width(largest))};
}

// Stable and increasing, in place, over the first keys.size() values.
void sort_by_key(const Stream& stream, Buffer<std::uint32_t>& keys, Buffer<std::uint32_t>& values,
                 BitRange bits = {0, 32});
void sort_by_key(const Stream& stream, Buffer<std::uint64_t>& keys, Buffer<std::uint32_t>& values,
                 BitRange bits = {0, 64});

}  // namespace mmcc::gpu
