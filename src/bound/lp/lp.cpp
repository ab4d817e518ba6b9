// Solves the relaxation to within a gap, on a graph of at most kMaxLpVertices. Of its n³ triangle
// inequalities few are tight, so it alternates primal-dual steps on an active set with a search for
// broken triangles. The dual point proves a lower bound and the shortest paths under the primal one
// are a metric, so both bounds are valid whenever it stops.
#include "bound/lp/lp.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "bound/lp/primal_dual.hpp"
#include "bound/lp/triangles.hpp"
#include "core/memory_plan.hpp"
#include "mmcc/error.hpp"

namespace mmcc {
namespace {

// Rounds grow longer: at first the active set changes fast, and later accuracy needs long runs.
constexpr int kFirstSteps = 40;
constexpr int kStepGrowth = 4;
constexpr int kMostSteps = 20'000;

// Upper estimates, with the copies that are made while the active set changes.
constexpr std::uint64_t kBytesPerCell = 80;
constexpr std::uint64_t kBytesPerTriangle = 120;

// A triangle is ignored if it is broken by less than the gap over this times n. The n such errors
// at one vertex then cannot add up to much of the gap.
constexpr double kToleranceDivisor = 16;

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
                   kBytesPerCell * n * n +
                       kBytesPerTriangle * std::min<std::uint64_t>(triangles, kMaxLpTriangles));
  };
  require_room(0);
  LpSolution best;
  best.distances = half_edge_metric(graph);
  best.upper = lp_cost(graph, best.distances);
  const auto open = [&] { return best.upper - best.lower > gap; };
  if (!open()) return best;

  LpPrimalDual solver(graph, best.distances);
  const double tolerance = std::min(gap, 1.0) / (kToleranceDivisor * n);
  for (int steps = kFirstSteps;; steps = std::min(steps + kStepGrowth, kMostSteps)) {
    solver.iterate(context, steps);
    best.lower = std::max(best.lower, solver.lower_bound());
    auto metric = path_closure(context, graph, solver.matrix());
    if (!metric) break;
    if (const double cost = lp_cost(graph, *metric); cost < best.upper) {
      best.upper = cost;
      best.distances = std::move(*metric);
    }
    assert(best.lower <= best.upper && "weak duality");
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
