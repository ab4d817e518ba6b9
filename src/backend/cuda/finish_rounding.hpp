// Finishes on the host a rounding that a device has given up.
#pragma once

#include "backend/cuda/device_rounding.hpp"
#include "metric/classes/classes.hpp"
#include "metric/radii.hpp"

namespace mmcc {

// The result refers to the context and the classes.
FinishRounding finish_on_host(Context& context, const Classes& classes, Radii radii);

}  // namespace mmcc
