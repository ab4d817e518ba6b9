// Counts the disagreements of a clustering: cut edges, and unlike pairs that share a cluster.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mmcc/graph.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

using Label = std::uint32_t;

struct Evaluation {
  std::vector<std::uint32_t> disagreements;  // For each vertex.
  std::uint32_t max_disagreement = 0;        // The objective.
  std::uint64_t total_disagreement = 0;      // Pairs in disagreement: half the sum.
  Vertex worst_vertex = 0;                   // The earliest with the maximum; 0 in an empty graph.
  std::uint32_t clusters = 0;
  double l2_norm = 0;  // Of the disagreements.
};

// labels has one entry for each vertex; any values will do.
Evaluation evaluate(const Graph& graph, std::span<const Label> labels, const RunOptions& run = {});

struct VertexDisagreements {
  Vertex vertex;
  std::uint32_t cut_edges;
  std::uint32_t unlike_mates;  // In its cluster, but not its neighbours.
};

// The count worst-served vertices, the worst first and the earliest on a tie.
std::vector<VertexDisagreements> worst_vertices(const Graph& graph, std::span<const Label> labels,
                                                std::size_t count, const RunOptions& run = {});

}  // namespace mmcc
