// What a clustering is judged by: a norm of the vertices' costs, which may be weighted.
#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mmcc/evaluate.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

inline constexpr double kMaxNorm = std::numeric_limits<double>::infinity();

struct WeightedEdge {
  Vertex u;
  Vertex v;
  double weight;
};

// A pair whose weight is above the threshold costs the difference if it is split, and one below it
// costs the difference if it is together.
struct Weighting {
  double threshold = 0;
  std::optional<double> unlisted{};  // The weight of any other pair. Default 0.
  bool distances = false;            // Low weights are alike. It needs unlisted.
};

// The costs of all pairs. Immutable, and copies share their storage.
class Costs {
 public:
  // A pair that is listed more than once, in either direction, has its mean weight. Self-loops are
  // dropped. Throws UsageError for a weight that is not finite or is out of range, and if unlisted
  // pairs would be alike.
  Costs(Vertex vertex_count, std::span<const WeightedEdge> edges, const Weighting& weighting,
        int threads = 0);

  // The pairs that it costs something to split. Give this graph wherever the costs are given.
  const Graph& graph() const { return alike_; }

 private:
  friend class CostModel;
  struct Listed;

  Graph alike_;
  std::shared_ptr<const Listed> listed_;
};

// Without weights, a vertex's cost is its number of disagreements.
struct Objective {
  double norm = kMaxNorm;
  double value = 0;                     // That norm of the vertices' costs.
  std::optional<double> lower_bound{};  // No clustering has a lower value.
  double worst = 0;                     // The highest cost of a vertex.
  Vertex worst_vertex = 0;              // The earliest with that cost.
  double total = 0;                     // Of the pairs: half the sum over the vertices.
  std::vector<double> costs{};          // For each vertex. Empty without weights.
};

// norm is at least 1.
Objective evaluate_objective(const Graph& graph, std::span<const Label> labels, double norm,
                             const std::optional<Costs>& costs = {}, const RunOptions& run = {});

}  // namespace mmcc
