// Disagreement counts for the stages, which already have a context.
#pragma once

#include "graph/share.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// Renumbers labels from 0 in order of first appearance.
std::vector<Label> compact_labels(std::span<const Label> labels);

// The same in parallel, for labels that are at most their count.
std::vector<Label> compact_labels(Context& context, std::span<const Label> labels);

// The size of the cluster of each label from 0 to their count, which none may exceed.
Array<std::int32_t> count_members(Context& context, std::span<const Label> labels);

// Every label must be below the vertex count. Collective if the graph is shared.
Evaluation count_disagreements(Context& context, const GraphShare& graph,
                               std::span<const Label> labels);

// Derives the maximum, the total and the worst vertex.
Evaluation summarise(Context& context, std::vector<std::uint32_t> disagreements,
                     std::uint32_t clusters);

// The labels with their evaluation.
Clustering make_clustering(Context& context, const GraphShare& graph, std::vector<Label> labels);

}  // namespace mmcc
