// Runs the chosen method.
#include "mmcc/cluster.hpp"

#include <fmt/core.h>

#include <array>

#include "cluster/best.hpp"
#include "cluster/methods.hpp"
#include "cluster/on_ranks.hpp"
#include "cluster/options.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// In the order of Method.
constexpr std::array kMethods{cluster_best, cluster_by_metric, cluster_by_sampling, cluster_by_lp,
                              cluster_by_pivot};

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
  Clustering clustering = kMethods.at(static_cast<std::size_t>(method))(context, graph, options);
  clustering.method = method;
  return clustering;
}

}  // namespace mmcc
