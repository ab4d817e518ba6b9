// Numbers the names of a file of which each rank has read a part.
#pragma once

#include "core/context.hpp"
#include "io/records/name_index.hpp"

namespace mmcc {

// Collective. Adds every rank's own names to index, in rank order, and returns the numbers of this
// rank's.
Array<Vertex> number_in_turn(Context& context, const VertexNames& own, NameIndex& index);

}  // namespace mmcc
