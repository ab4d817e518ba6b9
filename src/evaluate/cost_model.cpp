#include "evaluate/cost_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

CostModel::CostModel(const Graph& graph, const std::optional<Costs>& costs) : pairs_(graph) {
  if (!costs) return;
  const Graph& alike = costs->graph();
  if (graph.vertex_count() != alike.vertex_count() || graph.edge_count() != alike.edge_count()) {
    throw UsageError(fmt::format(
        "the costs are for a graph of {} vertices and {} edges, but this one has {} and {}",
        alike.vertex_count(), alike.edge_count(), graph.vertex_count(), graph.edge_count()));
  }
  listed_ = costs->listed_;
  pairs_ = listed_->pairs;
  push_ = listed_->push;
}

std::vector<Cost> CostModel::vertex_costs(Context& context, std::span<const Label> labels) const {
  const Array<std::int32_t> sizes = count_members(context, labels);
  std::vector<Cost> costs(labels.size());
  for_each_vertex(context, pairs_, [&](Vertex u) {
    const Label label = labels[u];
    Cost cost = base(u) + push_ * (sizes[label] - 1);
    if (sizes[label] > 1) {
      for_each_pull(u, [&](Vertex v, Cost pull) { cost -= labels[v] == label ? pull : 0; });
    }
    costs[u] = cost;
  });
  return costs;
}

void check_norm(double norm) {
  if (!(norm >= 1))
    throw UsageError(fmt::format("the norm must be max, or at least 1; got {}", norm));
}

Objective summarise_costs(const CostModel& model, std::span<const Cost> costs, double norm) {
  Objective objective{.norm = norm};
  const auto worst = std::ranges::max_element(costs);
  if (model.weighted()) {
    for (const Cost cost : costs)
      objective.costs.push_back(static_cast<double>(cost) / model.scale());
  }
  if (costs.empty() || *worst == 0) return objective;
  objective.worst_vertex = static_cast<Vertex>(worst - costs.begin());
  objective.worst = static_cast<double>(*worst) / model.scale();
  // Powers are taken of shares of the worst cost, so that none can overflow.
  long double sum = 0;
  long double powers = 0;
  for (const Cost cost : costs) {
    const auto each = static_cast<long double>(cost);
    sum += each;
    if (norm == 2) {
      powers += each * each;
    } else if (norm != 1 && norm != kMaxNorm) {
      powers += std::pow(static_cast<double>(cost) / static_cast<double>(*worst), norm);
    }
  }
  objective.total = static_cast<double>(sum / 2) / model.scale();
  objective.value = norm == 1   ? 2 * objective.total
                    : norm == 2 ? std::sqrt(static_cast<double>(powers)) / model.scale()
                                : objective.worst * std::pow(static_cast<double>(powers), 1 / norm);
  return objective;
}

Objective evaluate_objective(const Graph& graph, std::span<const Label> labels, double norm,
                             const std::optional<Costs>& costs, const RunOptions& run) {
  check_norm(norm);
  if (labels.size() != graph.vertex_count()) {
    throw UsageError(fmt::format("there are {} labels for a graph of {} vertices", labels.size(),
                                 graph.vertex_count()));
  }
  Context context(run);
  const CostModel model(graph, costs);
  return summarise_costs(model, model.vertex_costs(context, compact_labels(labels)), norm);
}

}  // namespace mmcc
