// Counts on the host the work that each route of the device would do, with no device.
#pragma once

#include "backend/cuda/device_join.hpp"
#include "metric/join/join.hpp"

namespace mmcc {

// Equal to DeviceSearch::work(). It takes a few passes over the edges.
JoinWork count_join_work(Context& context, const JoinTask& task);

}  // namespace mmcc
