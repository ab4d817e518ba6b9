// The lower bound for the stages, which already have a context.
#pragma once

#include <cstdint>

#include "core/context.hpp"
#include "mmcc/bound.hpp"

namespace mmcc {

// Raises lower, which must be valid, towards upper, the objective of some clustering. Each step is
// stored at once, so lower also holds if this throws Interrupted.
void raise_lower_bound(Context& context, const Graph& graph, Effort effort, std::uint32_t upper,
                       std::uint32_t& lower);

}  // namespace mmcc
