// The linear relaxation of Kalhan, Makarychev and Zhou (2019): over all metrics x in [0, 1],
// minimise the largest y(u), the sum of x on u's edges and of 1 - x on its other pairs.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// The solver holds several n x n matrices, and searches them for broken triangles in every round.
inline constexpr Vertex kMaxLpVertices = 1500;
// A first-order method closes a smaller gap too slowly.
inline constexpr double kMinLpGap = 1e-6;

struct LpSolution {
  double lower = 0;               // Never above the optimum, rounding error included.
  double upper = 0;               // The exact cost of distances.
  std::vector<double> distances;  // A metric in [0, 1], as a symmetric n x n matrix.
  bool stopped_early = false;     // Cancelled while upper - lower was above the gap.
};

// Throws UsageError above kMaxLpVertices, or unless gap is finite and at least kMinLpGap.
void check_lp_input(const Graph& graph, double gap);

// Runs until upper - lower <= gap or the context is cancelled; the result is valid either way.
// Throws as check_lp_input() does.
LpSolution solve_lp(Context& context, const Graph& graph, double gap);

}  // namespace mmcc
