// The parts of the search, against recounts from the labels.
#include <gtest/gtest.h>

#include "core/random.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "mmcc/bound.hpp"
#include "search/anneal.hpp"
#include "search/cores.hpp"
#include "search/soft_maximum.hpp"
#include "search/starts.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

Region hubs_of(Context& context, const Graph& graph, std::uint32_t floor) {
  return region_of_hubs(context, graph, floor, graph.vertex_count()).value();
}

TEST(SoftMaximum, PricesAndTracksMovesAsARecountDoes) {
  Context context({.threads = 1});
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Graph graph = random_graph(30, seed);
    const Region region = hubs_of(context, graph, max_degree(graph) / 2);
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
      const auto counts = naive.disagreements(region.embed(context, 30, partition.labels()));
      double total = 0;
      for (Vertex i = 0; i < region.count(); ++i) {
        ASSERT_EQ(partition.disagreements(i), counts[region.vertices[i]]);
        total += std::exp((counts[region.vertices[i]] - scale) / tau);
      }
      ASSERT_NEAR(energy.total(), total, 1e-6 * total);
    }
  }
}

TEST(Starts, GreedyMergingHalvesAStarAndFindsCliques) {
  Context context;
  const auto merged = [&](const Graph& graph) {
    const Region region = hubs_of(context, graph, 0);
    const auto labels = merge_greedily(context, region, 1'000'000, 0);
    return evaluate(graph, region.embed(context, graph.vertex_count(), labels)).max_disagreement;
  };
  EXPECT_EQ(merged(star(101)), 50);
  EXPECT_EQ(merged(cliques({9, 4, 6})), 0);
}

TEST(Starts, CarvingMeetsTheBoundRoundAHub) {
  Context context;
  for (const Graph& graph : {star(101), graph_of(generate_rmat({.scale = 13}))}) {
    const std::uint32_t lower = lower_bound(graph, {.effort = Effort::kFast}).lower_bound;
    const Region region = hubs_of(context, graph, lower);
    const auto labels = carve_cores(context, region, lower, 100'000'000);
    EXPECT_EQ(evaluate(graph, region.embed(context, graph.vertex_count(), labels)).max_disagreement,
              lower);
  }
}

TEST(Starts, CarvingIsNeverWorseThanSingletons) {
  Context context;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Graph graph = random_graph(30, seed);
    const Region region = hubs_of(context, graph, 0);
    const auto labels = carve_cores(context, region, seed % 7, 1'000'000);
    ASSERT_LE(evaluate(graph, region.embed(context, 30, labels)).max_disagreement,
              max_degree(graph));
  }
}

TEST(Starts, GatheringRecoversLargeNoisyCliques) {
  Context context;
  const Generated planted = generate_dense({.vertices = 200, .cliques = 2, .flip = 0.03});
  const Graph graph = graph_of(planted);
  const std::uint32_t guess = evaluate(graph, planted.truth).max_disagreement;
  EXPECT_EQ(compact_labels(gather_round_hubs(context, graph, guess, 1'000'000)),
            compact_labels(planted.truth));
}

}  // namespace
}  // namespace mmcc::test
