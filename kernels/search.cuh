// Recomputes balls on the device, for near pairs that do not fit there.
#pragma once

#include <memory>

#include "graph.cuh"

namespace mmcc::gpu {

std::unique_ptr<DeviceSearch> make_search(std::shared_ptr<const DeviceGraph> graph,
                                          const DeviceInput& input);

}  // namespace mmcc::gpu
