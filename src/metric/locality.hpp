// Groups vertices that share many neighbours, so that work in that order finds its data in cache.
#pragma once

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// A group for each vertex, named by a vertex: one round of label propagation.
Array<Vertex> locality_groups(Context& context, const Graph& graph);

}  // namespace mmcc
