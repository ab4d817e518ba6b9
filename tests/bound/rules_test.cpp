// Checks peeling and probing, one root and one target at a time, against plain twins.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <limits>

#include "bound/neighbourhood.hpp"
#include "bound/probing.hpp"
#include "bound/vicinity.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"
#include "support/sanitized.hpp"

namespace mmcc::test {
namespace {

constexpr std::uint64_t kEndlessWork = std::numeric_limits<std::uint64_t>::max();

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

// For each vertex, the least that any set holding it forces on members and outsiders.
std::vector<int> best_single_clusters(const Graph& graph) {
  const Vertex n = graph.vertex_count();
  std::vector<int> best(n, static_cast<int>(n));
  for (unsigned cluster = 1; cluster < 1U << n; ++cluster) {
    int worst = 0;
    for (Vertex v = 0; v < n; ++v) {
      unsigned row = 1U << v;
      for (const Vertex w : graph.neighbours(v)) row |= 1U << w;
      worst =
          std::max(worst, std::popcount((cluster >> v & 1) != 0 ? row ^ cluster : row & cluster));
    }
    for (Vertex v = 0; v < n; ++v) {
      if ((cluster >> v & 1) != 0) best[v] = std::min(best[v], worst);
    }
  }
  return best;
}

bool probing_refutes(const Graph& graph, Vertex root, Vertex target, std::uint32_t limit,
                     std::size_t rival_count) {
  Context context;
  Neighbourhood around(graph);
  VicinityCutter cutter(graph.vertex_count());
  std::uint64_t work = 0;
  around.centre_on(root);
  if (!around.peel(target)) return true;
  const Vicinity vicinity = cutter.cut(around, target, limit, work);
  std::vector<Vicinity> rivals;
  for (const Vertex rival : cutter.rivals(around, target, rival_count)) {
    around.centre_on(rival);
    if (!around.peel(target)) return true;
    rivals.push_back(cutter.cut(around, target, limit, work));
  }
  return probe(context, vicinity, rivals, target, kEndlessWork, work).verdict == Verdict::kRefuted;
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

TEST(Probing, MatchesTryingEverySet) {
  std::uint64_t complete = 0;
  for (std::uint64_t seed = 0; seed < seeds(500); ++seed) {
    const Graph graph = random_graph(static_cast<Vertex>(6 + seed % 8), seed);
    const std::vector<int> best = best_single_clusters(graph);
    for (Vertex root = 0; root < graph.vertex_count(); ++root) {
      const auto target = static_cast<Vertex>(best[root]);
      for (const std::uint32_t limit : {1, 3, 6, 64}) {
        ASSERT_FALSE(probing_refutes(graph, root, target, limit, 0)) << "seed " << seed;
      }
      // With so high a degree, every possible member is within two steps and so in the vicinity.
      if (target == 0 || graph.degree(root) + 2 <= 2 * (target - 1)) continue;
      ASSERT_TRUE(probing_refutes(graph, root, target - 1, 64, 0)) << "seed " << seed;
      ++complete;
    }
  }
  EXPECT_GT(complete, seeds(500));
}

TEST(Probing, RivalsRefuteMoreButNeverTheOptimum) {
  int gained = 0;
  for (std::uint64_t seed = 0; seed < seeds(1500); ++seed) {
    const Graph graph = random_graph(static_cast<Vertex>(7 + seed % 6), seed);
    const Vertex optimum = Naive(graph).optimum();
    for (Vertex root = 0; root < graph.vertex_count(); ++root) {
      for (const std::uint32_t limit : {2, 5, 64}) {
        ASSERT_FALSE(probing_refutes(graph, root, optimum, limit, 8)) << "seed " << seed;
      }
      if (optimum == 0 || probing_refutes(graph, root, optimum - 1, 64, 0)) continue;
      gained += probing_refutes(graph, root, optimum - 1, 64, 8) ? 1 : 0;
    }
  }
  EXPECT_GT(gained, 0);
}

// Vicinitys of several words, too large to try every set: a known clustering must survive.
TEST(Probing, NeverRefutesAPlantedClustering) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Generated planted = generate_dense({.vertices = 280,
                                              .cliques = 2 + static_cast<Vertex>(seed % 2),
                                              .flip = 0.04,
                                              .seed = seed});
    const Graph graph = graph_of(planted);
    const Vertex objective = std::ranges::max(Naive(graph).disagreements(planted.truth));
    for (Vertex root = 0; root < graph.vertex_count(); root += 20) {
      ASSERT_FALSE(probing_refutes(graph, root, objective, root % 40 == 0 ? 70 : 512, 2))
          << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace mmcc::test
