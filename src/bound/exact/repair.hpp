// Looks for a node's clusters by rounding its relaxation and then moving single vertices.
#pragma once

#include "bound/exact/simplex.hpp"

namespace mmcc::exact {

using Clusters = std::vector<std::vector<Vertex>>;

// Clusters within the domains that overdraw no vertex of the frame, if so much work finds them.
// Throws Interrupted.
std::optional<Clusters> round_and_repair(const Frame& frame, const Simplex& simplex,
                                         std::uint64_t work, std::uint64_t seed);

}  // namespace mmcc::exact
