// The parts of the search, against recounts from the labels.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "refine/anneal.hpp"
#include "refine/polish.hpp"
#include "refine/soft_maximum.hpp"
#include "refine/starts.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

TEST(SoftMaximum, PricesAndTracksMovesAsARecountDoes) {
  Context context({.threads = 1});
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = random_graph(30, seed);
    const Region region = region_of_hubs(context, graph, max_degree(graph) / 2);
    if (region.count() == 0) continue;
    const Naive naive(graph);
    SoftMaximum energy(region, singletons(region.count()));
    const double tau = 2.0 + static_cast<double>(seed);
    const double scale = energy.rescale(tau);
    Random random(seed);
    for (int step = 0; step < 200; ++step) {
      const Partition& partition = energy.partition();
      const Vertex u = random.below(region.count());
      const Label to =
          step % 4 == 0 ? partition.unused_label() : partition.label(random.below(region.count()));
      if (to == partition.label(u)) continue;
      if (step % 7 == 0) {
        std::vector<Vertex> group;
        partition.for_each_member(partition.label(u), [&](Vertex v) { group.push_back(v); });
        energy.try_group(group, to, step % 2 == 0 ? 1e9 : 0);
      } else {
        energy.apply(energy.price(u, to));
      }
      const auto counts = naive.disagreements(region.embed(singletons(30), partition.labels()));
      double total = 0;
      for (Vertex i = 0; i < region.count(); ++i) {
        ASSERT_EQ(partition.disagreements(i), counts[region.vertices[i]]);
        total += std::exp((counts[region.vertices[i]] - scale) / tau);
      }
      ASSERT_NEAR(energy.total(), total, 1e-6 * total);
    }
  }
}

TEST(Search, MendingTheWorstRegionLeavesTheRestAlone) {
  Context context({.threads = 1});
  const Generated planted = generate_planted({.vertices = 2000});
  const Graph graph = graph_of(planted);
  std::vector<Label> labels = planted.truth;
  labels[0] = 1999;
  const Evaluation before = evaluate(graph, labels);
  const Region region = region_of_worst(context, graph, labels, before.disagreements, 0, 1);
  ASSERT_LT(region.count(), 300);
  const Annealed mended =
      anneal(region, region.restrict(labels), {3, 0.05, 500'000, 1, 0}, [] { return false; });
  EXPECT_LT(mended.standing.worst, before.max_disagreement);
  std::vector<std::uint32_t> after =
      evaluate(graph, region.embed(labels, mended.labels)).disagreements;
  for (const Vertex u : region.vertices) {
    EXPECT_LE(std::exchange(after[u], before.disagreements[u]), mended.standing.worst);
  }
  EXPECT_EQ(after, before.disagreements);
}

TEST(Starts, GreedyMergingHalvesAStarAndFindsCliques) {
  Context context;
  EXPECT_EQ(evaluate(star(101), merge_greedily(context, star(101), 1'000'000)).max_disagreement,
            50);
  const Graph graph = cliques({9, 4, 6});
  EXPECT_EQ(evaluate(graph, merge_greedily(context, graph, 1'000'000)).max_disagreement, 0);
}

TEST(Starts, GatheringRecoversLargeNoisyCliques) {
  Context context;
  const Generated planted = generate_dense({.vertices = 200, .cliques = 2, .flip = 0.03});
  const Graph graph = graph_of(planted);
  const std::uint32_t guess = evaluate(graph, planted.truth).max_disagreement;
  EXPECT_EQ(compact_labels(gather_round_hubs(context, graph, guess, 1'000'000)),
            compact_labels(planted.truth));
}

TEST(Polish, NeverRaisesTheMaximumOrTheTotal) {
  Context context;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Graph graph = random_graph(25, seed);
    Random random(seed);
    std::vector<Label> labels(25);
    for (Label& label : labels) label = random.below(1 + seed % 25);
    const Evaluation before = evaluate(graph, labels);
    const Evaluation after = evaluate(graph, lower_total(context, graph, labels));
    ASSERT_LE(after.max_disagreement, before.max_disagreement);
    ASSERT_LE(after.total_disagreement, before.total_disagreement);
  }
}

}  // namespace
}  // namespace mmcc::test
