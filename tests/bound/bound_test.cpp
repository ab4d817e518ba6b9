// A bound above the optimum is a false proof. These tests look for one, then check its strength.
#include "bound/bound.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "evaluate/disagreements.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"
#include "support/sanitized.hpp"

namespace mmcc::test {
namespace {

constexpr std::array kEfforts{Effort::kFast, Effort::kDefault, Effort::kHigh};

std::uint32_t bound_of(const Graph& graph, Effort effort, int threads = 1) {
  return lower_bound(graph, {.effort = effort}, {.threads = threads}).lower_bound;
}

std::uint32_t raised(const Graph& graph, Effort effort, std::uint32_t lower, std::uint32_t upper) {
  Context context;
  raise_lower_bound(context, graph, effort, upper, lower);
  EXPECT_EQ(context.progress().lower_bound, lower);
  return lower;
}

std::uint32_t planted_objective(const Graph& graph, const Generated& planted) {
  Context context;
  return count_disagreements(context, graph, planted.truth).max_disagreement;
}

TEST(Bound, NeverExceedsTheOptimumAndNearlyAlwaysMeetsIt) {
  constexpr int kGraphs = seeds(4000);
  int met = 0;
  for (int seed = 0; seed < kGraphs; ++seed) {
    const Graph graph = random_graph(3 + seed % 10, seed);
    const std::uint32_t optimum = Naive(graph).optimum();
    for (const Effort effort : kEfforts) {
      const std::uint32_t bound = bound_of(graph, effort);
      ASSERT_LE(bound, optimum) << "seed " << seed;
      met += effort == Effort::kHigh && bound == optimum ? 1 : 0;
    }
  }
  EXPECT_GE(met, kGraphs * 99 / 100);
}

TEST(Bound, IsZeroWithoutConflicts) {
  for (const Effort effort : kEfforts) {
    EXPECT_EQ(bound_of(Graph(), effort), 0U);
    EXPECT_EQ(bound_of(Graph(5, {}), effort), 0U);
    EXPECT_EQ(bound_of(cliques({1, 2, 64, 65, 130}), effort), 0U);
  }
}

TEST(Bound, IsTightForHubsAtTheLeastEffort) {
  EXPECT_EQ(bound_of(star(100'000), Effort::kFast), 50'000U);
  EXPECT_EQ(bound_of(complete_bipartite(3, 100'000), Effort::kFast), 50'001U);
}

TEST(Bound, StaysBetweenTheGivenLimits) {
  const Graph graph = star(20);
  EXPECT_EQ(raised(graph, Effort::kHigh, 3, 20), 10U);
  EXPECT_EQ(raised(graph, Effort::kHigh, 10, 10), 10U);
  EXPECT_EQ(raised(graph, Effort::kFast, 10, 11), 10U);
}

TEST(Bound, NeverExceedsAPlantedPartition) {
  for (const Generated& planted :
       {generate_planted({.vertices = 20'000}),
        generate_planted({.vertices = 2000, .clique_size = 100, .keep = 0.95, .noise = 5}),
        generate_dense({.vertices = 600, .cliques = 3, .flip = 0.05})}) {
    const Graph graph = graph_of(planted);
    const std::uint32_t objective = planted_objective(graph, planted);
    const std::uint32_t bound = bound_of(graph, Effort::kDefault, 2);
    EXPECT_LE(bound, objective);
    EXPECT_GE(bound, objective * 3 / 4);
  }
}

TEST(Bound, IsTheSameOnAnyThreadCount) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = random_graph(seed < 2 ? 150 : 24, seed);
    const Effort effort = seed < 2 ? Effort::kDefault : Effort::kHigh;
    const std::uint32_t alone = bound_of(graph, effort);
    for (const int threads : {2, 7}) EXPECT_EQ(bound_of(graph, effort, threads), alone);
  }
}

TEST(Bound, HoldsWhenStoppedEarly) {
  const Generated planted = generate_dense({.vertices = 400, .cliques = 4, .flip = 0.2});
  const Graph graph = graph_of(planted);
  for (int reports = 0; reports < 3; ++reports) {
    int seen = 0;
    std::uint32_t reported = 0;
    const auto watch = [&](const Progress& progress) {
      EXPECT_EQ(progress.stage, "lower bound");
      EXPECT_GE(progress.lower_bound, reported);
      reported = progress.lower_bound.value_or(0);
      return seen++ < reports;
    };
    const Bound bound =
        lower_bound(graph, {.effort = Effort::kHigh}, {.threads = 1, .on_progress = watch});
    EXPECT_EQ(bound.stopped_early, seen > reports);
    EXPECT_GE(bound.lower_bound, reported);
    EXPECT_LE(bound.lower_bound, planted_objective(graph, planted));
  }
  EXPECT_TRUE(lower_bound(graph, {.time_limit = 1e-9}).stopped_early);
  EXPECT_THROW(lower_bound(graph, {.time_limit = 0}), UsageError);
}

// The default effort already meets the figures that are promised for high effort.
TEST(Bound, MeetsTheReferenceFigures) {
  MMCC_REQUIRE_DATA();
  double log_gaps = 0;
  int paper_graphs = 0;
  int optimal = 0;
  for (const TableRow& row : read_table("quality.tsv")) {
    SCOPED_TRACE(row.at("file"));
    const auto figure = [&](const std::string& name) {
      return row.contains(name) && !row.at(name).empty() ? std::stoul(row.at(name)) : 0;
    };
    const Graph graph = read_graph(data_dir() / row.at("file")).graph;
    const std::uint32_t bound = bound_of(graph, Effort::kDefault, 2);
    EXPECT_LE(bound, figure("best_known"));
    EXPECT_GE(bound, figure("combinatorial_bound"));
    EXPECT_GE(bound, figure("propagation_bound"));
    if (!row.at("file").starts_with("paper/")) continue;
    ++paper_graphs;
    log_gaps += std::log(static_cast<double>(figure("best_known")) / bound);
    optimal += bound == figure("best_known") ? 1 : 0;
  }
  ASSERT_EQ(paper_graphs, 13);
  EXPECT_LE(std::exp(log_gaps / paper_graphs), 1.08);
  EXPECT_GE(optimal, 4);
}

}  // namespace
}  // namespace mmcc::test
