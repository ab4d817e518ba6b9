// Rounds the metric at every point of a grid of radii, computing the metric once.
#pragma once

#include <cstdint>
#include <vector>

#include "mmcc/cluster.hpp"
#include "mmcc/graph.hpp"
#include "mmcc/radius.hpp"
#include "mmcc/run.hpp"

namespace mmcc {

// The radii are 0, step, 2 · step and so on, up to max_radius.
struct SweepOptions {
  Radius step{1, 20};
  Radius max_radius{19, 20};
  bool single = false;              // Only r1 = r2, in place of every r1 ≤ r2.
  Method method = Method::kMetric;  // Or kLp.
  std::optional<double> gap{};      // For kLp. Default 0.01.
};

struct SweepPoint {
  Radius r1;
  Radius r2;
  std::uint32_t clusters = 0;
  std::uint32_t max_disagreement = 0;
  std::uint64_t total_disagreement = 0;

  friend bool operator==(const SweepPoint&, const SweepPoint&) = default;
};

struct Sweep {
  std::vector<SweepPoint> points;  // By r1, then r2.
  SweepPoint best;                 // The least maximum, then the least total, then the first.
  Backend backend = Backend::kCpu;
  std::optional<LpRange> lp;
};

Sweep sweep(const Graph& graph, const SweepOptions& options = {}, const RunOptions& run = {});

}  // namespace mmcc
