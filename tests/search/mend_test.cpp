// Mending, and its chains of moves.
#include "search/mend.hpp"

#include <gtest/gtest.h>

#include "evaluate/disagreements.hpp"
#include "search/chains.hpp"
#include "search/starts.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

Clustering mended(const Graph& graph, const std::vector<Label>& start, std::uint32_t lower,
                  int threads, std::vector<Vertex>* stuck = nullptr) {
  Context context({.threads = threads});
  Partition partition(context, make_clustering(context, graph, start));
  const Mended result =
      mend(context, graph, partition, lower, {.levels = 3, .work = 20'000'000, .seed = 1});
  if (stuck != nullptr) *stuck = result.stuck;
  return partition.clustering(context);
}

Graph torus(Vertex side) {
  std::vector<Edge> edges;
  for (Vertex u = 0; u < side * side; ++u) {
    edges.push_back({u, u / side * side + (u + 1) % side});
    edges.push_back({u, (u + side) % (side * side)});
  }
  return {side * side, edges};
}

TEST(Mend, NearlyAlwaysReachesTheExhaustiveOptimum) {
  int met = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Graph graph = random_graph(9, seed);
    const Naive naive(graph);
    const std::uint32_t optimum = naive.optimum();
    const Clustering found = mended(graph, singletons(9), optimum, 1);
    ASSERT_EQ(found.disagreements, naive.disagreements(found.labels));
    met += found.max_disagreement == optimum ? 1 : 0;
  }
  EXPECT_GE(met, 195);
}

TEST(Mend, LeavesTheRestOfTheGraphAlone) {
  const Generated planted = generate_planted({.vertices = 2000, .noise = 0.2});
  const Graph graph = graph_of(planted);
  const Evaluation truth = evaluate(graph, planted.truth);
  std::vector<Label> labels = planted.truth;
  labels[0] = 1999;
  ASSERT_GT(evaluate(graph, labels).max_disagreement, truth.max_disagreement);
  EXPECT_EQ(mended(graph, labels, truth.max_disagreement, 1).disagreements, truth.disagreements);
}

TEST(Mend, NamesAVertexThatWillNotMend) {
  std::vector<Vertex> stuck;
  const Clustering found = mended(star(20), singletons(21), 0, 1, &stuck);
  EXPECT_EQ(found.max_disagreement, 10);
  ASSERT_FALSE(stuck.empty());
  EXPECT_EQ(found.disagreements[stuck.front()], 10);
}

TEST(Mend, PairsOffATorusAlikeOnAnyThreadCount) {
  const Graph graph = torus(60);
  const Clustering one = mended(graph, singletons(3600), 3, 1);
  EXPECT_EQ(one.max_disagreement, 3);
  EXPECT_EQ(one.disagreements, evaluate(graph, one.labels).disagreements);
  EXPECT_EQ(mended(graph, singletons(3600), 3, 4).labels, one.labels);
}

// Two vertices of a cycle are alone, with pairs between them either way round.
TEST(Chains, FindALongAugmentingPath) {
  const Graph graph = ring_lattice(202, 1);
  std::vector<Label> labels(202);
  for (Vertex u = 0; u < 202; ++u) labels[u] = u <= 100 ? (u + 1) / 2 : u / 2 + 1;
  Context context;
  const Partition partition(context, make_clustering(context, graph, labels));
  ASSERT_EQ(partition.worst(context), 2);
  ChainFinder finder(graph, partition);
  std::uint64_t work = 0;
  EXPECT_TRUE(finder.find(0, 1, 50, work).empty());
  for (const std::vector<Vertex>& cluster : finder.find(0, 1, 100'000, work)) {
    for (const Vertex u : cluster) labels[u] = 202 + cluster.front();
  }
  EXPECT_EQ(evaluate(graph, labels).max_disagreement, 1);
}

}  // namespace
}  // namespace mmcc::test
