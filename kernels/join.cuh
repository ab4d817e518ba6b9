// Finds the near pairs on the device, and keeps them there.
#pragma once

#include "balls.cuh"

namespace mmcc::gpu {

// Adds each pair's gains to scores. Throws TooManyPairs if they do not fit.
Balls find_balls(const Stream& stream, const GraphView& graph, const DeviceInput& input,
                 Buffer<std::int64_t>& scores);

}  // namespace mmcc::gpu
