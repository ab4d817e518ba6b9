// The methods other than the default. Their options have been checked.
#pragma once

#include <functional>

#include "backend/store/metric_store.hpp"
#include "bound/lp/lp.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

Clustering cluster_by_metric(Context& context, const Graph& graph, const ClusterOptions& options);
Clustering cluster_share_by_metric(Context& context, const GraphShare& graph,
                                   const ClusterOptions& options);
Clustering cluster_by_sampling(Context& context, const Graph& graph, const ClusterOptions& options);
Clustering cluster_by_lp(Context& context, const Graph& graph, const ClusterOptions& options);
Clustering cluster_by_pivot(Context& context, const Graph& graph, const ClusterOptions& options);

// A fixed seed, so that a run without one can be repeated.
inline constexpr std::uint64_t kDefaultSeed = 1;

// The LP's bound is rounded up to a whole number, which a smaller gap would seldom change.
inline constexpr double kDefaultGap = 0.01;

// Calls use with the solution's metric, ready for rounding up to reach. That is quick, and runs to
// its end even after a stop.
void with_lp_store(const Context& context, const Graph& graph, const LpSolution& solution,
                   Radius reach, const std::function<void(MetricStore&)>& use);

}  // namespace mmcc
