// cluster(), as one of several processes.
#pragma once

#include "graph/share.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// Every rank calls it with the same graph and options. Null stands for a single process.
Clustering cluster_on_ranks(Ranks* ranks, const Graph& graph, const ClusterOptions& options,
                            const RunOptions& run);

// Throws NeedsWholeGraph unless cluster_share() can serve these options.
void check_shareable(const ClusterOptions& options, const RunOptions& run);

// Every rank calls it with its share of one graph, and the same options.
Clustering cluster_share(const GraphShare& graph, const ClusterOptions& options,
                         const RunOptions& run);

}  // namespace mmcc
