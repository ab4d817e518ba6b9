// Builds a graph in the memory of its own list of edges.
#pragma once

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Direction, duplicates and self-loops are dropped. It needs 4 more bytes for each edge, or 6 above
// 2^21 vertices, and 12 for each vertex. Throws ResourceError if a stated limit is too low.
Graph graph_from_edges(Context& context, Vertex vertex_count, Array<Edge> edges);

}  // namespace mmcc
