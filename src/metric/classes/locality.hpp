// Groups vertices that share many neighbours, so that work in that order finds its data in cache.
#pragma once

#include "graph/share.hpp"

namespace mmcc {

// A group for each vertex, named by a vertex: one round of label propagation.
Array<Vertex> locality_groups(Context& context, const GraphShare& graph);

// The same for one vertex, at about a dozen times the cost.
Vertex locality_group(const Graph& graph, Vertex u);

// One more round, which gathers nearly all the vertices that the first left astray.
Array<Vertex> vote_again(Context& context, const GraphShare& graph, const Array<Vertex>& groups);

}  // namespace mmcc
