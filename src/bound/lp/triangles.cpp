// Finds and mends broken triangles by min-plus products of a symmetric matrix with the graph's
// edges. A product takes n·m steps and not n³, since only an edge can be a short side. It runs on a
// strip of columns at a time, which stays in cache and fills the vector registers.
#include "bound/lp/triangles.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace mmcc {
namespace {

// A row of a strip is two cache lines, and its running minima fit in registers.
constexpr std::size_t kStripWidth = 16;
using StripRow = std::array<double, kStripWidth>;

// Lengths are cut to multiples of this, so that a sum of a row of them is exact in a double.
constexpr double kLengthUnit = 0x1p-40;

// The entries of x on the edges, in the order of the neighbour lists.
std::vector<std::vector<double>> edge_lengths(const Graph& graph, const std::vector<double>& x) {
  const std::size_t n = graph.vertex_count();
  assert(x.size() == n * n);
  std::vector<std::vector<double>> lengths(n);
  for (Vertex v = 0; v < n; ++v) {
    for (const Vertex w : graph.neighbours(v)) {
      lengths[v].push_back(std::floor(x[v * n + w] / kLengthUnit) * kLengthUnit);
    }
  }
  return lengths;
}

// The least of best and of strip[w] + length(w) over the neighbours w.
StripRow relax_strip(StripRow best, const std::vector<StripRow>& strip,
                     std::span<const Vertex> neighbours, const std::vector<double>& lengths) {
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    const double* row = strip[neighbours[i]].data();
    const double length = lengths[i];
#pragma omp simd
    for (std::size_t k = 0; k < kStripWidth; ++k) {
      const double path = row[k] + length;
      const double known = best[k];
      best[k] = known < path ? known : path;
    }
  }
  return best;
}

// Runs body(first column, width) for each strip. False if cancelled.
template <typename Body>
bool for_each_strip(Context& context, std::size_t n, const Body& body) {
  context.run_tasks((n + kStripWidth - 1) / kStripWidth, [&](std::size_t task, int) {
    const std::size_t first = task * kStripWidth;
    if (!context.cancelled()) body(first, std::min(kStripWidth, n - first));
  });
  return !context.cancelled();
}

}  // namespace

std::optional<std::vector<LpTriangle>> broken_triangles(Context& context, const Graph& graph,
                                                        const std::vector<double>& x,
                                                        double tolerance) {
  const std::size_t n = graph.vertex_count();
  const auto lengths = edge_lengths(graph, x);
  std::vector<double> detour(n * n);  // From u to v, ending with an edge, at [v * n + u].
  const bool finished = for_each_strip(context, n, [&](std::size_t first, std::size_t width) {
    std::vector<StripRow> strip(n);
    for (Vertex v = 0; v < n; ++v) std::copy_n(&x[v * n + first], width, strip[v].begin());
    for (Vertex v = 0; v < n; ++v) {
      const StripRow best = relax_strip(strip[v], strip, graph.neighbours(v), lengths[v]);
      std::copy_n(best.begin(), width, &detour[v * n + first]);
    }
  });
  if (!finished) return std::nullopt;

  std::vector<LpTriangle> broken;
  for (Vertex u = 0; u < n; ++u) {
    if (context.cancelled()) return std::nullopt;
    for (Vertex v = u + 1; v < n; ++v) {
      const double to_u = detour[u * n + v];
      const double to_v = detour[v * n + u];
      if (x[u * n + v] - std::min(to_u, to_v) <= tolerance) continue;
      const auto vias = graph.neighbours(to_u < to_v ? u : v);
      const auto length = [&](Vertex w) { return x[u * n + w] + x[v * n + w]; };
      broken.push_back({u, v, std::ranges::min(vias, {}, length)});
    }
  }
  return broken;
}

std::optional<std::vector<double>> path_closure(Context& context, const Graph& graph,
                                                const std::vector<double>& x) {
  const std::size_t n = graph.vertex_count();
  const auto lengths = edge_lengths(graph, x);
  std::vector<double> distances(n * n);
  const bool finished = for_each_strip(context, n, [&](std::size_t first, std::size_t width) {
    std::vector<StripRow> strip(n);
    for (StripRow& row : strip) row.fill(1);
    for (std::size_t k = 0; k < width; ++k) strip[first + k][k] = 0;
    // Bellman-Ford. A vertex is stale when a neighbour's row has changed.
    std::vector<std::uint8_t> stale(n, 1);
    for (bool changed = true; changed && !context.cancelled();) {
      changed = false;
      for (Vertex v = 0; v < n; ++v) {
        if (stale[v] == 0) continue;
        stale[v] = 0;
        const StripRow best = relax_strip(strip[v], strip, graph.neighbours(v), lengths[v]);
        if (best == strip[v]) continue;
        strip[v] = best;
        changed = true;
        for (const Vertex w : graph.neighbours(v)) stale[w] = 1;
      }
    }
    for (Vertex v = 0; v < n; ++v) std::copy_n(strip[v].begin(), width, &distances[v * n + first]);
  });
  if (!finished) return std::nullopt;
  return distances;
}

double lp_cost(const Graph& graph, const std::vector<double>& distances) {
  const std::size_t n = graph.vertex_count();
  double worst = 0;
  for (Vertex u = 0; u < n; ++u) {
    const double* row = &distances[u * n];
    double cost = static_cast<double>(n - 1) - std::accumulate(row, row + n, 0.0);
    for (const Vertex v : graph.neighbours(u)) cost += 2 * row[v] - 1;
    worst = std::max(worst, cost);
  }
  return worst;
}

}  // namespace mmcc
