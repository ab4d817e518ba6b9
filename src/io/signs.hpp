// Reduces weighted records to the signs of their pairs.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

struct SignedPairs {
  Array<Edge> positive;  // Each pair once.
  std::uint64_t negative_pairs = 0;
  std::uint64_t conflicting_pairs = 0;  // Their records, taken singly, have both signs.
};

// A pair is positive when the mean weight of its records, in either direction, is above 0, or at
// least min_weight if that is given. Self-loops are dropped. There must be one finite weight for
// each record, and every vertex must be below vertex_count. Throws UsageError.
SignedPairs reduce_to_signs(Context& context, Vertex vertex_count, std::span<const Edge> records,
                            std::span<const double> weights, std::optional<double> min_weight);

}  // namespace mmcc
