// The methods other than the default. Their options have been checked.
#pragma once

#include <functional>

#include "backend/metric_store.hpp"
#include "lp/lp.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

Clustering cluster_by_metric(Context& context, const Graph& graph, const ClusterOptions& options);
Clustering cluster_by_sampling(Context& context, const Graph& graph, const ClusterOptions& options);
Clustering cluster_by_lp(Context& context, const Graph& graph, const ClusterOptions& options);
Clustering cluster_by_pivot(Context& context, const Graph& graph, const ClusterOptions& options);

inline constexpr double kDefaultGap = 0.01;

// Calls use with the solution's metric, ready for rounding up to reach. That is quick, and runs to
// its end even after a stop.
void with_lp_store(const Context& context, const Graph& graph, const LpSolution& solution,
                   Radius reach, const std::function<void(MetricStore&)>& use);

}  // namespace mmcc
