// Looks over an edge list once it is read, for signs that it meant something else.
#pragma once

#include "io/records/graph_builder.hpp"
#include "io/tables/edge_list_layout.hpp"

namespace mmcc {

// Throws InputError, or warns where the other reading is unlikely.
void check_edge_list(const ReadJob& job, const EdgeListLayout& layout, const GraphBuilder& builder);

}  // namespace mmcc
