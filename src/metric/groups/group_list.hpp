// Lists the locality groups, and judges whether they are worth joining one by one.
#pragma once

#include "graph/share.hpp"
#include "metric/arithmetic.hpp"

namespace mmcc {

// A larger group is listed as single vertices.
inline constexpr std::size_t kMaxGroupSize = 512;

// In a list of groups, this bit marks the first member of each.
inline constexpr Vertex kStartsGroup = Vertex{1} << 31;

// Whether nearly all vertices have so few neighbours outside their groups that no near vertex can
// be there, by a sample. Collective if the graph is shared.
bool groups_hold_most(const GraphShare& graph, const Array<Vertex>& groups, Fraction radius);

// A rougher guess at that for locality_groups(), without the cost of making them.
bool groups_look_likely(const Graph& graph, Fraction radius);

// The members of each group in turn, in vertex order. A rank lists its own part of the groups.
Array<Vertex> list_groups(Context& context, const GraphShare& graph, const Array<Vertex>& groups);

}  // namespace mmcc
