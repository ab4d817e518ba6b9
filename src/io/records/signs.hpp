// Reduces weighted records to the signs of their pairs.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/array.hpp"
#include "core/context.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/io.hpp"
#include "mmcc/objective.hpp"

namespace mmcc {

struct SignedPairs {
  Array<Edge> positive;  // Each pair once.
  std::uint64_t negative_pairs = 0;
  std::uint64_t conflicting_pairs = 0;  // Their records, taken singly, have both signs.
};

// The weights that are positive, with the limits included. With neither limit, those above 0.
struct WeightRange {
  std::optional<double> min{};
  std::optional<double> max{};

  bool is_stated() const { return min || max; }
};

// Throws UsageError for a limit that is not finite, or a range that is empty.
void check_range(const WeightRange& range);

// A pair is positive when the mean weight of its records, in either direction, is in the range.
// Self-loops are dropped. There must be one finite weight for each record, and every vertex must be
// below vertex_count. Throws UsageError.
SignedPairs reduce_to_signs(Context& context, Vertex vertex_count, std::span<const Edge> records,
                            std::span<const double> weights, const WeightRange& range);

// Gives every record the combined weight of its pair, which is then their mean as well. Throws
// UsageError if a sum overflows.
void combine_weights(std::span<const Edge> records, std::span<double> weights, Combine combine);

struct PairCounts {
  std::uint64_t listed = 0;
  std::uint64_t conflicting = 0;  // Some of their records are alike, and some are not.
};

// Records beyond the end of weights have the weight 1.
PairCounts count_pairs(Context& context, Vertex vertex_count, std::span<const Edge> records,
                       std::span<const double> weights, const Weighting& weighting);

}  // namespace mmcc
