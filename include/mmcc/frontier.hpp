// How the total falls as the worst vertex is allowed more.
#pragma once

#include <optional>
#include <vector>

#include "mmcc/cluster.hpp"

namespace mmcc {

struct FrontierOptions {
  Effort effort = Effort::kDefault;     // Not kExact.
  std::optional<double> time_limit{};   // In seconds.
  std::optional<std::uint64_t> seed{};  // Default 1.
  std::optional<Costs> costs{};
};

struct FrontierPoint {
  double cap = 0;  // The highest cost of a vertex in the clustering that was found.
  double total = 0;
  std::uint32_t clusters = 0;
};

struct Frontier {
  // From the least maximum to the least total. The caps rise, and the totals fall.
  std::vector<FrontierPoint> points;
  bool stopped_early = false;  // By the time limit or the progress callback.
};

Frontier frontier(const Graph& graph, const FrontierOptions& options = {},
                  const RunOptions& run = {});

}  // namespace mmcc
