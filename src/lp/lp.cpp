// Alternates primal-dual steps with a search for broken triangles, keeping the best two bounds.
#include "lp/lp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/memory_plan.hpp"
#include "lp/primal_dual.hpp"
#include "lp/triangles.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Rounds grow longer: at first the active set changes fast, and later accuracy needs long runs.
constexpr int kLpFirstSteps = 40;
constexpr int kLpStepGrowth = 4;
constexpr int kLpMostSteps = 20'000;

// Upper estimates, with the copies that are made while the active set changes.
constexpr std::uint64_t kLpBytesPerCell = 80;
constexpr std::uint64_t kLpBytesPerTriangle = 120;

// Edges at 1/2 and other pairs at 1: always a metric, and it costs half the largest degree.
std::vector<double> half_edge_metric(const Graph& graph) {
  const std::size_t n = graph.vertex_count();
  std::vector<double> distances(n * n, 1);
  for (Vertex u = 0; u < n; ++u) {
    distances[u * n + u] = 0;
    for (const Vertex v : graph.neighbours(u)) distances[u * n + v] = 0.5;
  }
  return distances;
}

}  // namespace

void check_lp_input(const Graph& graph, double gap) {
  if (!std::isfinite(gap) || gap < kMinLpGap) {
    throw UsageError(
        fmt::format("the gap must be finite and at least {:f}, not {}", kMinLpGap, gap));
  }
  const Vertex n = graph.vertex_count();
  if (n > kMaxLpVertices) {
    throw UsageError(
        fmt::format("the LP is limited to {} vertices, and this graph has {}", kMaxLpVertices, n));
  }
}

LpSolution solve_lp(Context& context, const Graph& graph, double gap) {
  context.progress().stage = "solving the LP";
  check_lp_input(graph, gap);
  const Vertex n = graph.vertex_count();
  const auto require_room = [&](std::uint64_t triangles) {
    require_memory(context, "the LP",
                   kLpBytesPerCell * n * n +
                       kLpBytesPerTriangle * std::min<std::uint64_t>(triangles, kMaxLpTriangles));
  };
  require_room(0);
  LpSolution best;
  best.distances = half_edge_metric(graph);
  best.upper = lp_cost(graph, best.distances);
  const auto open = [&] { return best.upper - best.lower > gap; };
  if (!open()) return best;

  LpPrimalDual solver(graph, best.distances);
  // Triangles broken by less than this cannot add up to much of the gap at one vertex.
  const double tolerance = std::min(gap, 1.0) / (16.0 * n);
  for (int steps = kLpFirstSteps;; steps = std::min(steps + kLpStepGrowth, kLpMostSteps)) {
    solver.iterate(context, steps);
    best.lower = std::max(best.lower, solver.lower_bound());
    auto metric = path_closure(context, graph, solver.matrix());
    if (!metric) break;
    if (const double cost = lp_cost(graph, *metric); cost < best.upper) {
      best.upper = cost;
      best.distances = std::move(*metric);
    }
    if (!open()) break;
    const auto broken = broken_triangles(context, graph, solver.matrix(), tolerance);
    if (!broken) break;
    require_room(solver.triangle_count() + broken->size());
    solver.activate(*broken);
  }
  best.stopped_early = open();
  return best;
}

}  // namespace mmcc
