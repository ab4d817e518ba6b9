// The stages round the join, on a device that holds the graph. Each gives the same result as its
// twin on the CPU.
#pragma once

#include "backend/cuda/device.hpp"
#include "metric/classes/classes.hpp"
#include "search/partition.hpp"

namespace mmcc {

// The twin of make_classes().
Classes classes_on_device(Context& context, const Graph& graph, ResidentGraph& resident,
                          Vertex cached_vertices = kCachedVertices);

// The twin of count_disagreements().
Evaluation evaluate_on_device(Context& context, ResidentGraph& resident,
                              std::span<const Label> labels);

// The twin of lower_total(). A stop leaves the moves made so far, and throws nothing. The host
// takes over after a round of few_moves or fewer; by default, of too few to repay a round on the
// device.
Partition lower_total_on_device(Context& context, const Graph& graph, ResidentGraph& resident,
                                const Clustering& start,
                                std::optional<std::uint32_t> few_moves = {});

}  // namespace mmcc
