// A maximum says nothing about most vertices, so this serves the rest.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "mmcc/evaluate.hpp"

namespace mmcc {

// Moves single vertices while that lowers the total without raising the maximum, until no such move
// is left, max_passes over the vertices are done, or the context is cancelled.
std::vector<Label> lower_total(Context& context, const Graph& graph, std::span<const Label> labels,
                               std::uint32_t max_passes = ~std::uint32_t{0});

}  // namespace mmcc
