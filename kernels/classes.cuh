// Merges twins into classes, in the order of metric/classes/classes.hpp.
#pragma once

#include "graph.cuh"

namespace mmcc::gpu {

DeviceClasses find_classes(const Adjacency& adjacency, const DeviceClassOrder& order);

}  // namespace mmcc::gpu
