// What the paper proves, checked on the library's own output.
#include <gtest/gtest.h>

#include "evaluate/disagreements.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

ClusterOptions proven_options() {
  return {.method = Method::kMetric, .r1 = proven_radii().r1, .r2 = proven_radii().r2};
}

TEST(Claims, TriangleInequality) {
  constexpr Vertex kSize = 24;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    std::vector<std::vector<double>> d(kSize, std::vector<double>(kSize, 1));
    for (Vertex u = 0; u < kSize; ++u) d[u][u] = 0;
    for (const NearPair& pair : near_pairs(random_graph(kSize, seed), {99, 100})) {
      d[pair.u][pair.v] = d[pair.v][pair.u] = pair.distance();
    }
    for (Vertex u = 0; u < kSize; ++u) {
      for (Vertex v = 0; v < kSize; ++v) {
        for (Vertex w = 0; w < kSize; ++w) ASSERT_LE(d[u][v], d[u][w] + d[w][v] + 1e-12) << seed;
      }
    }
  }
}

TEST(Claims, RoundingLosesAtMostFiveAtEachVertex) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Graph graph = random_graph(5 + seed % 70, seed);
    const Clustering clustering = cluster(graph, proven_options());
    const std::vector<double> costs = fractional_costs(graph);
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      ASSERT_LE(clustering.disagreements[u], 5 * costs[u] + 1e-6) << seed;
    }
  }
}

TEST(Claims, FractionalCostIsAtMostEightTimesTheOptimum) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Graph graph = random_graph(3 + seed % 7, seed);
    ASSERT_LE(std::ranges::max(fractional_costs(graph)), 8 * Naive(graph).optimum() + 1e-6) << seed;
  }
}

TEST(Claims, PerfectClusteringIsRecovered) {
  const Generated planted = generate_planted({.vertices = 503, .keep = 1, .noise = 0});
  for (const ClusterOptions& options : {proven_options(), {.method = Method::kMetric}}) {
    const Clustering clustering = cluster(graph_of(planted), options);
    EXPECT_EQ(clustering.max_disagreement, 0);
    EXPECT_EQ(compact_labels(clustering.labels), compact_labels(planted.truth));
  }
}

}  // namespace
}  // namespace mmcc::test
