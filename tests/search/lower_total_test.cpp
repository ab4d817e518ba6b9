// Lowering the total, against trying every move.
#include "search/lower_total.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "search/starts.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

Clustering lowered(const Graph& graph, const std::vector<Label>& labels, int threads) {
  Context context({.threads = threads});
  Partition partition(context, make_clustering(context, graph, labels));
  lower_total(context, graph, partition);
  return partition.clustering(context);
}

bool has_free_move(const Naive& naive, const Clustering& found) {
  for (std::size_t u = 0; u < found.labels.size(); ++u) {
    std::vector<Label> moved = found.labels;
    for (moved[u] = 0; moved[u] <= found.clusters; ++moved[u]) {
      const auto counts = naive.disagreements(moved);
      if (std::ranges::max(counts) <= found.max_disagreement &&
          std::reduce(counts.begin(), counts.end()) < 2 * found.total_disagreement) {
        return true;
      }
    }
  }
  return false;
}

TEST(LowerTotal, RaisesNothingAndLeavesNoFreeMove) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = random_graph(20, seed);
    const Naive naive(graph);
    Random random(seed);
    std::vector<Label> labels(20);
    for (Label& label : labels) label = random.below(1 + seed % 20);
    const Evaluation before = evaluate(graph, labels);
    const Clustering after = lowered(graph, labels, 1);
    ASSERT_EQ(after.disagreements, naive.disagreements(after.labels));
    ASSERT_EQ(after.labels, compact_labels(after.labels));
    ASSERT_LE(after.max_disagreement, before.max_disagreement);
    ASSERT_LE(after.total_disagreement, before.total_disagreement);
    ASSERT_FALSE(has_free_move(naive, after)) << seed;
  }
}

TEST(LowerTotal, GoesOnFromTheChangedClustersAlone) {
  Context context({.threads = 1});
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = random_graph(20, seed);
    Partition partition(context, lowered(graph, singletons(20), 1));
    const std::uint32_t cap = partition.worst(context);
    const auto u = static_cast<Vertex>(seed % 20);
    const std::vector changed{partition.label(u), partition.unused_label()};
    partition.move(u, graph.neighbours(u), changed[1]);
    if (partition.worst(context) > cap) continue;
    lower_total(context, graph, partition, changed);
    ASSERT_FALSE(has_free_move(Naive(graph), partition.clustering(context))) << seed;
  }
}

// The dense graph queues its vertices at a few clusters, and one cluster of all has a queue to
// leave.
TEST(LowerTotal, GivesTheSameResultOnAnyThreadCount) {
  for (const Graph& graph : {graph_of(generate_planted({.vertices = 20'000, .clique_size = 6})),
                             graph_of(generate_dense({.vertices = 400, .cliques = 2})),
                             graph_of(generate_rmat({.scale = 11}))}) {
    const Vertex n = graph.vertex_count();
    for (const std::vector<Label>& start : {singletons(n), std::vector<Label>(n, 0)}) {
      const Clustering one = lowered(graph, start, 1);
      EXPECT_EQ(one.disagreements, evaluate(graph, one.labels).disagreements);
      EXPECT_EQ(one.labels, compact_labels(one.labels));
      EXPECT_EQ(lowered(graph, start, 5).labels, one.labels);
    }
  }
}

}  // namespace
}  // namespace mmcc::test
