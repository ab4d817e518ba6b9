// Scans, selection and sorting, by Thrust and so by CUB. They are all in one source file because
// each takes seconds to compile for each architecture.
#pragma once

#include <cstdint>

#include "runtime.cuh"

namespace mmcc::gpu {

// Turns sizes, followed by one spare element, into offsets. Returns the total.
std::uint64_t sizes_to_offsets(const Stream& stream, Buffer<std::uint64_t>& sizes);

// Copies the values other than ~0 to the front of chosen, in order. Returns how many.
std::uint32_t select_present(const Stream& stream, const Buffer<std::uint32_t>& values,
                             Buffer<std::uint32_t>& chosen);

// Stable and increasing, over the first keys.size() values.
void sort_by_key(const Stream& stream, Buffer<std::uint32_t>& keys, Buffer<std::uint32_t>& values);
void sort_by_key(const Stream& stream, Buffer<std::int64_t>& keys, Buffer<std::uint32_t>& values);

}  // namespace mmcc::gpu
