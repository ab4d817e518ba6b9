// Recomputes balls on the device, for near pairs that do not fit there.
#pragma once

#include <memory>

#include "backend/device.hpp"

namespace mmcc::gpu {

std::unique_ptr<DeviceSearch> make_search(const DeviceInput& input);

}  // namespace mmcc::gpu
