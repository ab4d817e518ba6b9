// A bound above the optimum is a false proof. These tests look for one, then check its strength.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "bound/roots.hpp"
#include "evaluate/disagreements.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

constexpr std::array kEfforts{Effort::kFast, Effort::kDefault, Effort::kHigh};

std::uint32_t bound_of(const Graph& graph, Effort effort, int threads = 1) {
  return lower_bound(graph, {.effort = effort}, {.threads = threads}).lower_bound;
}

std::uint32_t raised(const Graph& graph, Effort effort, std::uint32_t lower, std::uint32_t upper) {
  Context context;
  exact::Workers workers(context);
  Proven proven(context, false);
  proven.raise(lower, "");
  raise_by_roots(workers, graph, effort, upper, {}, proven);
  EXPECT_EQ(context.progress().lower_bound, proven.bound());
  return proven.bound();
}

std::uint32_t planted_objective(const Graph& graph, const Generated& planted) {
  Context context;
  return count_disagreements(context, graph, planted.truth).max_disagreement;
}

TEST(Bound, NeverExceedsTheOptimumAndExactEffortMeetsIt) {
  for (int seed = 0; seed < 4000; ++seed) {
    const Graph graph = random_graph(3 + seed % 10, seed);
    const std::uint32_t optimum = Naive(graph).optimum();
    const Bound quick =
        lower_bound(graph, {.effort = Effort::kFast, .certificate = true}, {.threads = 1});
    const Bound exact =
        lower_bound(graph, {.effort = Effort::kExact, .certificate = true}, {.threads = 1});
    ASSERT_LE(quick.lower_bound, optimum) << "seed " << seed;
    ASSERT_EQ(exact.lower_bound, optimum) << "seed " << seed;
    for (const Bound& bound : {quick, exact}) {
      ASSERT_EQ(verify(graph, bound.certificate.value()), bound.lower_bound) << "seed " << seed;
    }
  }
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

TEST(Bound, HasTheSameProofOnAnyThreadCount) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = random_graph(seed < 1 ? 60 : 24, seed);
    const BoundOptions options{.effort = seed < 1 ? Effort::kDefault : Effort::kExact,
                               .certificate = true};
    const Bound alone = lower_bound(graph, options, {.threads = 1});
    EXPECT_EQ(bound_of(graph, options.effort, 2), alone.lower_bound);
    EXPECT_EQ(lower_bound(graph, options, {.threads = 7}).certificate.value().text,
              alone.certificate.value().text);
  }
}

TEST(Bound, HoldsWhenStoppedEarly) {
  const Generated planted = generate_dense({.vertices = 400, .cliques = 4, .flip = 0.2});
  const Graph graph = graph_of(planted);
  for (int reports = 0; reports < 3; ++reports) {
    int seen = 0;
    std::uint32_t reported = 0;
    const auto watch = [&](const Progress& progress) {
      EXPECT_GE(progress.lower_bound.value_or(0), reported);
      reported = progress.lower_bound.value_or(0);
      return seen++ < reports;
    };
    const Bound bound = lower_bound(graph, {.effort = Effort::kExact, .certificate = true},
                                    {.threads = 1, .on_progress = watch});
    EXPECT_EQ(bound.stopped_early, seen > reports);
    EXPECT_GE(bound.lower_bound, reported);
    EXPECT_EQ(verify(graph, bound.certificate.value()), bound.lower_bound);
    EXPECT_LE(bound.lower_bound, planted_objective(graph, planted));
  }
  EXPECT_TRUE(lower_bound(graph, {.time_limit = 1e-9}).stopped_early);
  EXPECT_THROW(lower_bound(graph, {.time_limit = 0}), UsageError);
}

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
    const Graph graph = read_graph(row.at("file")).graph;
    const Bound proven = lower_bound(graph, {.certificate = true}, {.threads = 2});
    const std::uint32_t bound = proven.lower_bound;
    EXPECT_EQ(verify(graph, proven.certificate.value()), bound);
    EXPECT_LE(bound, figure("best_known"));
    EXPECT_GE(bound, figure("combinatorial_bound"));
    EXPECT_GE(bound, figure("propagation_bound"));
    if (row.at("in_paper") != "yes") continue;
    ++paper_graphs;
    log_gaps += std::log(static_cast<double>(figure("best_known")) / bound);
    optimal += bound == figure("best_known") ? 1 : 0;
  }
  ASSERT_EQ(paper_graphs, 13);
  EXPECT_LE(std::exp(log_gaps / paper_graphs), 1.02);
  EXPECT_GE(optimal, 8);
}

}  // namespace
}  // namespace mmcc::test
