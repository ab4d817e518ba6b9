// Disagreement counts for the stages, which already have a context.
#pragma once

#include "core/context.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// Renumbers labels from 0 in order of first appearance.
std::vector<Label> compact_labels(std::span<const Label> labels);

// Every label must be below the vertex count.
Evaluation count_disagreements(Context& context, const Graph& graph, std::span<const Label> labels);

// Derives the maximum, the total and the worst vertex.
Evaluation summarise(std::vector<std::uint32_t> disagreements, std::uint32_t clusters);

// The labels with their evaluation.
Clustering make_clustering(Context& context, const Graph& graph, std::vector<Label> labels);

}  // namespace mmcc
