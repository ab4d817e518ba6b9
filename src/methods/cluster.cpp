// Runs the chosen method.
#include "mmcc/cluster.hpp"

#include <fmt/core.h>

#include <array>

#include "methods/best.hpp"
#include "methods/methods.hpp"
#include "methods/on_ranks.hpp"
#include "methods/options.hpp"
#include "methods/trade_offs.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// In the order of Method.
constexpr std::array kMethods{cluster_best, cluster_by_metric, cluster_by_sampling, cluster_by_lp,
                              cluster_by_pivot};

void describe_maximum(Clustering& clustering, std::optional<double> cap) {
  const auto worst = static_cast<double>(clustering.max_disagreement);
  clustering.objective = {.value = worst,
                          .worst = worst,
                          .worst_vertex = clustering.worst_vertex,
                          .total = static_cast<double>(clustering.total_disagreement)};
  if (clustering.lower_bound) clustering.objective.lower_bound = *clustering.lower_bound;
  if (!cap || clustering.max_disagreement <= *cap) return;
  clustering.cap =
      clustering.lower_bound.value_or(0) > *cap ? CapOutcome::kImpossible : CapOutcome::kNotFound;
}

}  // namespace

Clustering cluster(const Graph& graph, const ClusterOptions& options, const RunOptions& run) {
  return cluster_on_ranks(nullptr, graph, options, run);
}

Clustering cluster_on_ranks(Ranks* ranks, const Graph& graph, const ClusterOptions& options,
                            const RunOptions& run) {
  const Method method = checked_method(options, run);
  if (options.start && options.start->size() != graph.vertex_count()) {
    throw UsageError(fmt::format("the start has {} labels for a graph of {} vertices",
                                 options.start->size(), graph.vertex_count()));
  }
  Context context(run);
  context.set_ranks(ranks);
  if (options.costs || options.norm.value_or(kMaxNorm) != kMaxNorm)
    return cluster_by_norm(context, graph, options);
  Clustering clustering = kMethods.at(static_cast<std::size_t>(method))(context, graph, options);
  clustering.method = method;
  describe_maximum(clustering, options.cap);
  return clustering;
}

void check_shareable(const ClusterOptions& options, const RunOptions& run) {
  if (checked_method(options, run) != Method::kMetric) {
    throw NeedsWholeGraph{"only the metric method can work on a share of it"};
  }
  if (run.backend == Backend::kCuda) throw NeedsWholeGraph{"a GPU needs all of it"};
}

Clustering cluster_share(const GraphShare& graph, const ClusterOptions& options,
                         const RunOptions& run) {
  Context context(run);
  context.set_ranks(graph.ranks());
  Clustering clustering = cluster_share_by_metric(context, graph, options);
  clustering.method = Method::kMetric;
  describe_maximum(clustering, options.cap);
  return clustering;
}

}  // namespace mmcc
