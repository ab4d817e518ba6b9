// The general join and rounding, on a graph of which each rank holds only its share.
#pragma once

#include "graph/share.hpp"
#include "metric/radii.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// Collective. groups are the locality groups, or none. Throws NeedsWholeGraph.
Clustering round_by_index_blocks(Context& context, const GraphShare& graph, Array<Vertex> groups,
                                 Radii radii);

}  // namespace mmcc
