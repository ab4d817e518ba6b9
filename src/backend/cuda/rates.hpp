// How fast a device is beside the CPU, for mmcc doctor.
#pragma once

#include <string>

#include "backend/cuda/device_store.hpp"

namespace mmcc {

struct JoinRate {
  std::string where;                       // "cpu", or a route's name.
  std::optional<double> edges_per_second;  // Empty for a route that is far too slow to try.
};

// By the trials that auto makes, at the practical radius. The CPU comes first.
std::vector<JoinRate> measure_join_rates(Context& context, Device& device, const Graph& graph);

}  // namespace mmcc
