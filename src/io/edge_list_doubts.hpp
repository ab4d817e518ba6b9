// Looks over an edge list once it is read, for signs that it meant something else.
#pragma once

#include "io/edge_list_layout.hpp"
#include "io/graph_builder.hpp"

namespace mmcc {

// Throws InputError, or warns where the doubt is slight.
void check_edge_list(const ReadJob& job, const EdgeListLayout& layout, const GraphBuilder& builder);

}  // namespace mmcc
