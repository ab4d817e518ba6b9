// Rounds the vertices whose groups could not be rounded alone.
#pragma once

#include "metric/groups/crossing_pairs.hpp"
#include "rounding/one_group.hpp"

namespace mmcc {

// In place of a centre.
inline constexpr Vertex kLeftOver = ~Vertex{0};

// As listed, with room to grow, and as rounded.
inline constexpr std::uint64_t kBytesPerLeftoverPair = 48;
inline constexpr std::uint64_t kBytesPerLeftoverVertex = 120;

// Places every vertex that is kLeftOver, and adds to scored as GroupRounder does. pairs has all the
// near pairs of those vertices or, if the graph is shared, this rank's part of them.
void round_leftovers(Context& context, const GraphShare& graph, std::vector<VertexPair> pairs,
                     Radii radii, Placement& placed, std::vector<Key>& scored);

}  // namespace mmcc
