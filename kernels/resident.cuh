// A graph in device memory, with the stages that run on it.
#pragma once

#include "backend/cuda/device.hpp"

namespace mmcc::gpu {

std::unique_ptr<ResidentGraph> make_resident(const DeviceAdjacency& rows);

}  // namespace mmcc::gpu
