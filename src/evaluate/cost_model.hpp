// The costs of all pairs in fixed point, with or without weights.
//
// A vertex pays its base if it is alone. Each cluster mate adds the push, and a listed one also
// takes off the pull of their pair. Without weights the base is the degree, the push 1 and every
// pull 2.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/objective.hpp"

namespace mmcc {

using Cost = std::int64_t;

struct Costs::Listed {
  Graph pairs;
  Array<std::int32_t> pulls;  // In the order of the rows of pairs.
  Array<Cost> bases;
  Cost push = 0;
  double scale = 1;    // Fixed-point units in a weight of 1.
  double typical = 1;  // The mean cost of splitting a pair that is alike, in those units.
};

class CostModel {
 public:
  // Throws UsageError unless the graph is that of the costs.
  CostModel(const Graph& graph, const std::optional<Costs>& costs);

  bool weighted() const { return listed_ != nullptr; }
  const Graph& pairs() const { return pairs_; }
  Vertex count() const { return pairs_.vertex_count(); }
  Cost push() const { return push_; }
  Cost base(Vertex u) const { return weighted() ? listed_->bases[u] : pairs_.degree(u); }
  double scale() const { return weighted() ? listed_->scale : 1; }
  double typical() const { return weighted() ? listed_->typical : 1; }
  // The smallest difference in cost that often decides a move.
  double finest() const {
    constexpr double kLeastShare = 0.05;
    return push_ == 0 ? typical()
                      : std::clamp(static_cast<double>(push_), kLeastShare * typical(), typical());
  }

  // Calls visit(v, pull) for each listed pair of u.
  template <typename Visit>
  void for_each_pull(Vertex u, Visit visit) const {
    const auto row = pairs_.neighbours(u);
    if (!weighted()) {
      for (const Vertex v : row) visit(v, Cost{2});
      return;
    }
    const std::int32_t* pulls = listed_->pulls.data() + (row.data() - pairs_.neighbours(0).data());
    for (std::size_t i = 0; i < row.size(); ++i) visit(row[i], Cost{pulls[i]});
  }

  // Each vertex's cost. No label may be above their count.
  std::vector<Cost> vertex_costs(Context& context, std::span<const Label> labels) const;

 private:
  Graph pairs_;
  std::shared_ptr<const Costs::Listed> listed_;
  Cost push_ = 1;
};

// Throws UsageError unless it is at least 1.
void check_norm(double norm);

// With no lower bound.
Objective summarise_costs(const CostModel& model, std::span<const Cost> costs, double norm);

}  // namespace mmcc
