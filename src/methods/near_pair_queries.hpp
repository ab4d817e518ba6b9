// The near pairs of a graph's vertices, from either back end.
#pragma once

#include <functional>
#include <span>

#include "mmcc/metric.hpp"

namespace mmcc {

// What near_pairs() returns, one vertex's pairs at a time.
void stream_near_pairs(const Graph& graph, Radius radius, const RunOptions& run,
                       const std::function<void(std::span<const NearPair>)>& consume);

}  // namespace mmcc
