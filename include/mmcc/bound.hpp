// Proves that no clustering of a graph does better than some objective.
#pragma once

#include <cstdint>
#include <optional>

#include "mmcc/graph.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

// An amount of work, not of time, so results repeat on any machine and thread count.
enum class Effort { kFast, kDefault, kHigh };

struct BoundOptions {
  Effort effort = Effort::kDefault;
  std::optional<double> time_limit{};  // In seconds.
};

struct Bound {
  std::uint32_t lower_bound = 0;
  bool stopped_early = false;  // By the time limit or the progress callback. The bound still holds.
};

Bound lower_bound(const Graph& graph, const BoundOptions& options = {}, const RunOptions& run = {});

}  // namespace mmcc
