// Builds a graph from compressed rows that are already in order, without sorting.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Row u is targets[offsets[u], offsets[u + 1]). Self-loops are dropped. Gives nothing unless the
// rows are strictly increasing, within the graph and symmetric. Bad offsets are a UsageError.
std::optional<Graph> graph_from_rows(Context& context, std::span<const std::int64_t> offsets,
                                     std::span<const std::int32_t> targets);

}  // namespace mmcc
