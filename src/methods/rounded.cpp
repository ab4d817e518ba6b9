// The three methods that round a metric: the exact one, the sampled one and the LP's. Each gives
// every pair of vertices a distance from 0 to 1, and then cuts out balls by the rule of
// rounding/greedy.hpp. The options must have passed checked_method().
//
// The rounding reads only the pairs within its larger radius, so only those are handed to it. The
// first two methods never look at a pair without a common neighbour. The LP holds all n² distances,
// and so takes only small graphs.
#include <cmath>

#include "backend/cpu/cpu_store.hpp"
#include "backend/groups/by_groups.hpp"
#include "backend/ranks/shared_join.hpp"
#include "backend/stages.hpp"
#include "core/memory_plan.hpp"
#include "methods/methods.hpp"
#include "metric/classes/locality.hpp"
#include "metric/sampling/sampling.hpp"

namespace mmcc {
namespace {

Radii radii_or(const ClusterOptions& options, Radii fallback) {
  return {options.r1.value_or(fallback.r1), options.r2.value_or(fallback.r2)};
}

Clustering with_radii(Clustering clustering, Radii radii) {
  clustering.r1 = radii.r1;
  clustering.r2 = radii.r2;
  return clustering;
}

Clustering round_and_record(MetricStore& store, Radii radii) {
  return with_radii(store.round(radii), radii);
}

}  // namespace

Clustering cluster_by_metric(Context& context, const Graph& graph, const ClusterOptions& options) {
  const Radii radii = radii_or(options, practical_radii());
  Stages stages(context, graph);
  if (auto found = stages.round_by_groups(radii)) return with_radii(std::move(*found), radii);
  const Classes classes = stages.classes();
  return round_and_record(*stages.store({graph, classes, fraction(radii.reach())}, radii.r1),
                          radii);
}

Clustering cluster_share_by_metric(Context& context, const GraphShare& graph,
                                   const ClusterOptions& options) {
  const Radii radii = radii_or(options, practical_radii());
  Array<Vertex> groups;
  // One process also tries smaller graphs, after a glance that needs the whole graph.
  if (graph.vertex_count() >= kCachedVertices) {
    groups = locality_groups(context, graph);
    if (auto found = round_if_grouped(context, graph, groups, radii))
      return with_radii(std::move(*found), radii);
  }
  try {
    return with_radii(round_by_index_blocks(context, graph, std::move(groups), radii), radii);
  } catch (const NeedsWholeGraph& need) {
    context.warn(need.warning());
  }
  return cluster_by_metric(context, graph.assemble(context), options);
}

Clustering cluster_by_sampling(Context& context, const Graph& graph,
                               const ClusterOptions& options) {
  const TheoremSettings settings =
      options.epsilon ? theorem_settings(*options.epsilon, graph.vertex_count())
                      : TheoremSettings{.estimator = {.samples = *options.samples,
                                                      .rounds_off = false,
                                                      .zero_within = {},
                                                      .one_from = {}},
                                        .radii = radii_or(options, practical_radii())};
  require_rounding_memory(context, graph, sampling_memory(graph, settings.estimator));
  const Classes classes = make_single_classes(context, graph, settings.estimator.samples);
  const Sampling sampling = draw_samples(context, graph, classes, settings.estimator,
                                         options.seed.value_or(kDefaultSeed));
  const JoinTask task{graph, classes, fraction(settings.radii.reach()), {}, &sampling};
  return round_and_record(*Stages(context, graph).store(task, settings.radii.r1), settings.radii);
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
