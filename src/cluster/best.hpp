// The default method: several starts, a search on the soft maximum, and a lower bound.
#pragma once

#include "core/context.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

Clustering cluster_best(Context& context, const Graph& graph, const ClusterOptions& options);

}  // namespace mmcc
