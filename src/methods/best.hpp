// The default method: several starts, a search on the soft maximum, and a lower bound.
#pragma once

#include "backend/stages.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

Clustering cluster_best(Context& context, const Graph& graph, const ClusterOptions& options);

// The same, through stages that the caller has made.
Clustering find_best(Stages& stages, const ClusterOptions& options);

}  // namespace mmcc
