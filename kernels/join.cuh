// Finds the near pairs on the device, and keeps them there.
#pragma once

#include <vector>

#include "fused.cuh"

namespace mmcc::gpu {

// Each pair once, in one chunk for each block that had any. Adds each pair's gains to scores.
// Throws TooManyPairs if they do not fit.
std::vector<Buffer<FoundPair>> find_pairs(const Stream& stream, const GraphView& graph,
                                          const DeviceInput& input, Buffer<std::int64_t>& scores);

}  // namespace mmcc::gpu
