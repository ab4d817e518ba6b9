// The metric method for a graph of small communities, with no index and few stored pairs.
#pragma once

#include <optional>

#include "graph/share.hpp"
#include "metric/balls/near_pairs.hpp"
#include "metric/radii.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// The labels that the general join and rounding would give, whatever the groups are. Gives nothing
// if the groups prove poor, if the memory is short, or if more than max_pairs pairs of vertices are
// near. Collective if the graph is shared.
std::optional<Clustering> round_by_groups(Context& context, const GraphShare& graph,
                                          Array<Vertex> groups, Radii radii,
                                          std::uint64_t max_pairs = kNoPairLimit);

// The same from locality_groups(), if a sample shows them to be good. If not, they are left as they
// are, and otherwise they are emptied.
std::optional<Clustering> round_if_grouped(Context& context, const GraphShare& graph,
                                           Array<Vertex>& groups, Radii radii,
                                           std::uint64_t max_pairs = kNoPairLimit);

}  // namespace mmcc
