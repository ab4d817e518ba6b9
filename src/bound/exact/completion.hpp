// From clusters round the pins to a whole clustering, or to the vertex that stands in the way.
#pragma once

#include <variant>

#include "bound/exact/inner_tree.hpp"
#include "search/partition.hpp"

namespace mmcc::exact {

// Labels that meet the target, or else a heavy vertex outside the clusters that found none of its
// own. The rest of the graph starts as the incumbent has it. Throws Interrupted.
std::variant<std::vector<Label>, Vertex> complete(Workers& workers, const Pinning& pinning,
                                                  const Clusters& clusters,
                                                  const Partition& incumbent);

}  // namespace mmcc::exact
