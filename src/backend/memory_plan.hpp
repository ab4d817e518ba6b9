// Shares a memory limit between what every run needs and the near pairs.
#pragma once

#include <cstdint>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// An upper estimate of what a rounding needs, the graph included.
std::uint64_t memory_without_pairs(const Graph& graph, int threads);

// The bytes left for near pairs. Throws ResourceError if the limit does not cover the rest.
std::uint64_t room_for_pairs(const Context& context, const Graph& graph);

}  // namespace mmcc
