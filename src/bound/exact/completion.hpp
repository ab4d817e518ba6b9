// From clusters round the pins to a whole clustering, or to the vertex that stands in the way.
#pragma once

#include <variant>

#include "bound/exact/inner_tree.hpp"
#include "search/partition.hpp"

namespace mmcc::exact {

// Labels that meet the target, or else a heavy vertex outside the clusters that found none of its
// own. The rest of the graph starts as the incumbent has it. The incumbent is worked on in place,
// and then put back as it was. Throws Interrupted.
std::variant<std::vector<Label>, Vertex> complete(Workers& workers, const Pinning& pinning,
                                                  const Clusters& clusters, Partition& incumbent);

}  // namespace mmcc::exact
