// Compares the stages round the join with their twins on the CPU.
#pragma once

#include <string>

#include "backend/cuda/device.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// What differs first: "classes", "disagreements" or "lowered labels". Empty if nothing does.
std::string compare_stages_with_cpu(const Context& parent, Device& device, const Graph& graph);

}  // namespace mmcc
