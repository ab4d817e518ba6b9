// Compares a device with the CPU.
#pragma once

#include <string>
#include <vector>

#include "backend/cuda/device_store.hpp"

namespace mmcc {

// What differs first: "near pairs", "scores", "labels" or "disagreements". Empty if nothing does.
std::string compare_with_cpu(const Context& parent, Device& device, const Graph& graph, Radii radii,
                             const DeviceTuning& tuning);

// One small graph through every stage and route.
bool passes_self_check(Device& device);

struct CheckResult {
  std::string name;
  std::string failure;  // Empty if it passed.
};

// Several shapes and radii on every route, whole and in many blocks.
std::vector<CheckResult> check_device(const Context& parent, Device& device);

}  // namespace mmcc
