// From centres to numbered clusters and their disagreements.
#pragma once

#include "rounding.cuh"

namespace mmcc::gpu {

DeviceClustering label_and_count(const Stream& stream, const DeviceGraph& graph,
                                 const Centres& centres);

}  // namespace mmcc::gpu
