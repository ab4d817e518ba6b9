// cluster(), as one of several processes.
#pragma once

#include "distributed/ranks.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// Every rank calls it with the same graph and options. Null stands for a single process.
Clustering cluster_on_ranks(Ranks* ranks, const Graph& graph, const ClusterOptions& options,
                            const RunOptions& run);

}  // namespace mmcc
