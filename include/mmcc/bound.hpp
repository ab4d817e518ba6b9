// Proves that no clustering of a graph does better than some objective.
#pragma once

#include <cstdint>
#include <optional>

#include "mmcc/certificate.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

// An amount of work, not of time, so results repeat on any machine and thread count. kExact
// goes on until the optimum is proven or the run is stopped.
enum class Effort { kFast, kDefault, kHigh, kExact };

struct BoundOptions {
  Effort effort = Effort::kDefault;
  std::optional<double> time_limit{};  // In seconds.
  bool lp = false;                     // Also solve the linear relaxation; for small graphs only.
  std::optional<double> gap{};         // How closely. Default 0.01.
  bool certificate = false;            // Also return the proof.
};

// The optimum of the linear relaxation lies between these, even after an early stop.
struct LpRange {
  double lower = 0;
  double upper = 0;
};

struct Bound {
  std::uint32_t lower_bound = 0;
  bool stopped_early = false;  // By the time limit or the progress callback. The bound still holds.
  std::optional<LpRange> lp{};
  std::optional<Certificate> certificate{};  // It leaves out what only the LP has proven.
};

Bound lower_bound(const Graph& graph, const BoundOptions& options = {}, const RunOptions& run = {});

}  // namespace mmcc
