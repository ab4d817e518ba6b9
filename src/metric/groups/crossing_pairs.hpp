// Finds the near pairs whose ends are in two groups, by walking the wedges of the open vertices.
#pragma once

#include <optional>
#include <vector>

#include "graph/share.hpp"
#include "metric/arithmetic.hpp"

namespace mmcc {

struct VertexPair {
  Vertex u;
  Vertex v;
  std::uint32_t difference;
};

// open has the vertices of GroupJoin::open(), with kStartsGroup set on those that were listed
// alone. Each pair is found once, from its smaller end u. Gives nothing if there are more than
// most_pairs, or if an index would be quicker. Collective if the graph is shared.
std::optional<std::vector<VertexPair>> find_crossing_pairs(
    Context& context, const GraphShare& graph, const Array<Vertex>& groups,
    std::span<const Vertex> open, Fraction radius, std::uint64_t most_pairs);

}  // namespace mmcc
