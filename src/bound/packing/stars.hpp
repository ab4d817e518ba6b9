// A lower bound on the total number of disagreements.
#pragma once

#include <cstdint>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// If the context is cancelled, it returns what it has proven.
std::uint64_t pack_stars(Context& context, const Graph& graph);

}  // namespace mmcc
