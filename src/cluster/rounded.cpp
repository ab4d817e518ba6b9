// The three methods that round a metric: the exact one, the sampled one and the LP's.
#include <cmath>

#include "cluster/methods.hpp"
#include "core/memory_plan.hpp"
#include "metric/sampling.hpp"

namespace mmcc {
namespace {

Radii radii_or(const ClusterOptions& options, Radii fallback) {
  return {options.r1.value_or(fallback.r1), options.r2.value_or(fallback.r2)};
}

Clustering round_and_record(MetricStore& store, Radii radii) {
  Clustering clustering = store.round(radii);
  clustering.r1 = radii.r1;
  clustering.r2 = radii.r2;
  return clustering;
}

}  // namespace

Clustering cluster_by_metric(Context& context, const Graph& graph, const ClusterOptions& options) {
  const Radii radii = radii_or(options, practical_radii());
  const Classes classes = make_classes(context, graph);
  return round_and_record(
      *make_metric_store(context, {graph, classes, fraction(radii.reach())}, radii.r1), radii);
}

Clustering cluster_by_sampling(Context& context, const Graph& graph,
                               const ClusterOptions& options) {
  const TheoremSettings settings = options.epsilon
                                       ? theorem_settings(*options.epsilon, graph.vertex_count())
                                       : TheoremSettings{{*options.samples, false, {}, {}},
                                                         radii_or(options, practical_radii())};
  require_memory(
      context, "this graph",
      rounding_memory(graph, context.threads()) + sampling_memory(graph, settings.estimator));
  const Classes classes = make_single_classes(context, graph, settings.estimator.samples);
  const Sampling sampling =
      draw_samples(context, graph, classes, settings.estimator, options.seed.value_or(1));
  const JoinTask task{graph, classes, fraction(settings.radii.reach()), {}, &sampling};
  return round_and_record(*make_metric_store(context, task, settings.radii.r1), settings.radii);
}

void with_lp_store(const Context& context, const Graph& graph, const LpSolution& solution,
                   Radius reach, const std::function<void(MetricStore&)>& use) {
  Context steady({.threads = context.threads()});
  const Classes classes = make_single_classes(steady, graph, 0);
  const std::int64_t limit = scaled(fraction(reach));
  NearPairs near = collect_near_pairs(steady, [&](const PairSink& sink) {
    std::vector<NearClass> row;
    for (ClassId x = 0; x < classes.count(); ++x) {
      const double* distances =
          &solution.distances[std::size_t{classes.leader(x)} * classes.count()];
      row.clear();
      for (ClassId y = 0; y < x; ++y) {
        // Rounding up keeps the triangle inequality.
        const auto value =
            static_cast<std::uint32_t>(std::ceil(distances[classes.leader(y)] * kScale));
        if (value <= limit) row.push_back({y, value});
      }
      sink(x, row, 0);
    }
  });
  use(*make_cpu_store(steady, {graph, classes, fraction(reach)}, std::move(near)));
}

Clustering cluster_by_lp(Context& context, const Graph& graph, const ClusterOptions& options) {
  context.set_time_limit(options.time_limit);
  const LpSolution solution = solve_lp(context, graph, options.gap.value_or(kDefaultGap));
  const Radii radii = radii_or(options, proven_radii());
  Clustering clustering;
  with_lp_store(context, graph, solution, radii.reach(),
                [&](MetricStore& store) { clustering = round_and_record(store, radii); });
  clustering.lp = LpRange{solution.lower, solution.upper};
  clustering.lower_bound = static_cast<std::uint32_t>(std::ceil(solution.lower));
  clustering.stopped_early = solution.stopped_early;
  return clustering;
}

}  // namespace mmcc
