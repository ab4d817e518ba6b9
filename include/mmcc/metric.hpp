// The correlation metric: the Jaccard distance between closed neighbourhoods.
#pragma once

#include <cstdint>
#include <vector>

#include "mmcc/graph.hpp"
#include "mmcc/radius.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

struct NearPair {
  Vertex u;
  Vertex v;
  std::uint32_t common;    // |N[u] ∩ N[v]|
  std::uint32_t combined;  // |N[u] ∪ N[v]|

  double distance() const { return static_cast<double>(combined - common) / combined; }
  friend bool operator==(const NearPair&, const NearPair&) = default;
};

// Every pair u < v at distance at most radius, ordered by u and then v.
std::vector<NearPair> near_pairs(const Graph& graph, Radius radius, const RunOptions& run = {});

// How many those are, without listing them.
std::uint64_t count_near_pairs(const Graph& graph, Radius radius, const RunOptions& run = {});

// For each vertex, the distances of its positive pairs plus (1 - distance) of its negative pairs.
// The largest is the fractional cost of the metric, which is at most 8 times the optimum.
std::vector<double> fractional_costs(const Graph& graph, const RunOptions& run = {});

}  // namespace mmcc
