// Lowers the total on the device, by the rule of search/lower_total.cpp.
#pragma once

#include "graph.cuh"

namespace mmcc::gpu {

DeviceDescent descend(const Adjacency& adjacency, const DeviceDescentStart& start);

}  // namespace mmcc::gpu
