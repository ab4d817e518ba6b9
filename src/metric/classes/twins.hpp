// Finds interchangeable vertices: u and v with the same neighbours apart from each other.
// Every other vertex is equally far from both, so one can stand for its whole class.
#pragma once

#include "graph/share.hpp"

namespace mmcc {

// For each vertex, the earliest vertex that it is interchangeable with; often itself.
Array<Vertex> earliest_twins(Context& context, const GraphShare& graph);

}  // namespace mmcc
