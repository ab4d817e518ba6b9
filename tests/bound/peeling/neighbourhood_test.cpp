// Checks peeling, one root and one target at a time, against a plain twin.
#include <gtest/gtest.h>

#include <algorithm>

#include "bound/peeling/neighbourhood.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

// The vertices of the root's closed neighbourhood that survive, recounting from scratch each time.
std::vector<bool> dense_peel(const Graph& graph, const Naive& naive, Vertex root, Vertex target) {
  const Vertex n = graph.vertex_count();
  std::vector<bool> kept(n);
  for (Vertex v = 0; v < n; ++v) kept[v] = naive.positive(root, v);
  for (bool changed = true; changed;) {
    changed = false;
    for (Vertex v = 0; v < n; ++v) {
      if (!kept[v] || v == root) continue;
      Vertex cost = 0;
      for (Vertex x = 0; x < n; ++x) {
        if (kept[x] && naive.positive(v, x)) continue;
        cost += (naive.positive(root, x) ? 1 : 0) + (naive.positive(v, x) ? 1 : 0);
      }
      if (cost <= 2 * target) continue;
      kept[v] = false;
      changed = true;
    }
  }
  return kept;
}

TEST(Peeling, MatchesADenseTwin) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = random_graph(static_cast<Vertex>(5 + seed % 30), seed);
    const Naive naive(graph);
    Neighbourhood around(graph);
    for (Vertex root = 0; root < graph.vertex_count(); ++root) {
      around.centre_on(root);
      for (Vertex target = 0; target <= graph.degree(root); ++target) {
        const std::vector<bool> kept = dense_peel(graph, naive, root, target);
        const bool survives = graph.degree(root) + 1 <= target + std::ranges::count(kept, true);
        ASSERT_EQ(around.peel(target), survives) << "seed " << seed;
        if (!survives) continue;
        for (const Vertex v : graph.neighbours(root)) ASSERT_EQ(around.kept(v), kept[v]);
      }
    }
  }
}

}  // namespace
}  // namespace mmcc::test
