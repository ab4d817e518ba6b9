#include "objectives.hpp"

namespace mmcc {
namespace {

// ends holds two vertices, below count, for each weight.
Costs to_costs(Vertex count, const Input<Vertex>& ends, const Input<double>& weights,
               const nb::dict& keywords, const nb::dict& run) {
  const Weighting weighting = read_weighting(keywords);
  return released(run, [&](const RunOptions& options) {
    std::vector<WeightedEdge> edges(weights.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
      edges[i] = {ends.data()[2 * i], ends.data()[2 * i + 1], weights.data()[i]};
    }
    return Costs(count, edges, weighting, options.threads);
  });
}

nb::dict run_objective(const Graph& graph, const Input<Label>& labels, const nb::dict& keywords,
                       const nb::dict& run) {
  double norm = kMaxNorm;
  std::optional<Costs> costs;
  read(keywords, "norm", norm);
  read(keywords, "costs", costs);
  return describe_objective(released(run, [&](const RunOptions& options) {
    return evaluate_objective(graph, view(labels), norm, costs, options);
  }));
}

nb::object run_frontier(const Graph& graph, const nb::dict& keywords, const nb::dict& run) {
  FrontierOptions how;
  read_choice<Effort>(keywords, "effort", how.effort);
  read(keywords, "time_limit", how.time_limit);
  read(keywords, "seed", how.seed);
  read(keywords, "costs", how.costs);
  const Frontier result =
      released(run, [&](const RunOptions& options) { return frontier(graph, how, options); });
  nb::list points;
  for (const auto& [cap, total, clusters] : result.points) {
    points.append(nb::make_tuple(cap, total, clusters));
  }
  return nb::make_tuple(points, result.stopped_early);
}

}  // namespace

Weighting read_weighting(const nb::dict& keywords) {
  Weighting weighting;
  read(keywords, "threshold", weighting.threshold);
  read(keywords, "unlisted", weighting.unlisted);
  read(keywords, "distances", weighting.distances);
  return weighting;
}

nb::dict describe_objective(Objective&& objective) {
  nb::dict fields;
  fields["norm"] = objective.norm;
  fields["value"] = objective.value;
  fields["lower_bound"] = objective.lower_bound;
  fields["total"] = objective.total;
  fields["worst"] = objective.worst;
  fields["costs"] = to_numpy<double>(std::move(objective.costs));
  return fields;
}

void bind_objectives(nb::module_& module) {
  nb::class_<Costs>(module, "Costs").def("graph", [](const Costs& costs) { return costs.graph(); });
  module.def("to_costs", to_costs);
  module.def("objective", run_objective);
  module.def("frontier", run_frontier);
}

}  // namespace mmcc
