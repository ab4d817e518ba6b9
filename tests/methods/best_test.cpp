// What the default method promises.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "methods/best.hpp"
#include "mmcc/mmcc.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

Effort effort_of(std::uint64_t seed) { return static_cast<Effort>(seed % 4); }

TEST(Best, BracketsTheExhaustiveOptimum) {
  std::uint64_t met = 0;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Graph graph = random_graph(seed % 11, seed);
    const Naive naive(graph);
    const Clustering found =
        cluster(graph, {.effort = effort_of(seed), .seed = seed}, {.threads = 1});
    const std::uint32_t optimum = naive.optimum();
    ASSERT_LE(found.lower_bound.value(), optimum) << seed;
    ASSERT_LE(optimum, found.max_disagreement) << seed;
    ASSERT_EQ(found.disagreements, naive.disagreements(found.labels)) << seed;
    ASSERT_TRUE(found.optimal() || effort_of(seed) != Effort::kExact) << seed;
    met += found.max_disagreement == optimum ? 1 : 0;
  }
  EXPECT_GE(met, 2970);
}

TEST(Best, IsNeverWorseThanAStart) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Graph graph = random_graph(40, seed);
    const Clustering found = cluster(graph, {.effort = Effort::kFast});
    EXPECT_LE(found.max_disagreement,
              cluster(graph, {.r1 = {{1, 5}}, .r2 = {{2, 5}}}).max_disagreement);
    EXPECT_LE(found.max_disagreement, sweep(graph, {.max_radius = {4, 5}}).best.max_disagreement);
    const Clustering again =
        cluster(graph, {.effort = Effort::kFast, .seed = 2, .start = found.labels});
    EXPECT_LE(std::pair(again.max_disagreement, again.total_disagreement),
              std::pair(found.max_disagreement, found.total_disagreement));
  }
}

TEST(Best, LeavesNoMoveThatLowersTheTotalForFree) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = random_graph(22, seed);
    const Naive naive(graph);
    const Clustering found = cluster(graph, {.effort = Effort::kFast}, {.threads = 1});
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      std::vector<Label> moved = found.labels;
      for (moved[u] = 0; moved[u] <= found.clusters; ++moved[u]) {
        const auto counts = naive.disagreements(moved);
        ASSERT_TRUE(std::ranges::max(counts) > found.max_disagreement ||
                    std::accumulate(counts.begin(), counts.end(), 0U) >=
                        2 * found.total_disagreement)
            << seed;
      }
    }
  }
}

TEST(Best, GivesTheSameResultOnAnyThreadCount) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = random_graph(30, seed);
    const Clustering one = cluster(graph, {.seed = seed}, {.threads = 1});
    for (const int threads : {2, 7}) {
      const Clustering many = cluster(graph, {.seed = seed}, {.threads = threads});
      ASSERT_EQ(many.labels, one.labels) << seed;
      ASSERT_EQ(many.lower_bound, one.lower_bound) << seed;
    }
  }
}

TEST(Best, IsNeverWorseWithMoreEffort) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Graph graph = seed == 0 ? ring_lattice(5000, 2) : random_graph(24, seed);
    Clustering less = cluster(graph, {.effort = Effort::kFast, .seed = seed});
    for (const Effort effort : {Effort::kDefault, Effort::kHigh}) {
      Clustering more = cluster(graph, {.effort = effort, .seed = seed});
      ASSERT_LE(more.max_disagreement, less.max_disagreement) << seed;
      ASSERT_GE(more.lower_bound, less.lower_bound) << seed;
      less = std::move(more);
    }
  }
}

// Every degree is above the optimum here, so the search must work round the worst vertices.
TEST(Best, MatchesThePlantedPartitionOfALargeGraph) {
  const Generated planted = generate_planted({.vertices = 110'000});
  const Graph graph = graph_of(planted);
  const Clustering found = cluster(graph, {.effort = Effort::kFast});
  EXPECT_LE(found.max_disagreement, evaluate(graph, planted.truth).max_disagreement);
  EXPECT_LE(found.lower_bound.value(), found.max_disagreement);
}

TEST(Best, SolvesAHugeStar) {
  const Clustering found = cluster(star(200'000));
  EXPECT_EQ(found.max_disagreement, 100'000);
  EXPECT_TRUE(found.optimal());
}

TEST(Best, ReturnsAValidResultWhenCutShort) {
  const Graph graph = uniform_graph(120, 0.4, 1);
  const Clustering timed = cluster(graph, {.time_limit = 1e-9});
  const Clustering stopped =
      cluster(graph, {}, {.on_progress = [](const Progress&) { return false; }});
  for (const Clustering& found : {timed, stopped}) {
    EXPECT_TRUE(found.stopped_early);
    EXPECT_EQ(found.disagreements, Naive(graph).disagreements(found.labels));
    EXPECT_LE(found.lower_bound.value(), found.max_disagreement);
  }
}

TEST(Best, HasTheQuickBoundAndSaysWhenItsRoundingWasCutShort) {
  const Graph graph = uniform_graph(120, 0.4, 1);
  Context context({.on_progress = [](const Progress& now) { return now.stage != "near pairs"; }},
                  std::chrono::milliseconds(0));
  const Clustering found = cluster_best(context, graph, {});
  EXPECT_TRUE(found.stopped_early);
  EXPECT_FALSE(found.guarantee_holds);
  EXPECT_EQ(found.lower_bound, lower_bound(graph, {.effort = Effort::kFast}).lower_bound);
  EXPECT_TRUE(cluster(graph, {.effort = Effort::kFast}).guarantee_holds);
}

TEST(Best, HasTheQuickBoundUnderAnyTimeLimit) {
  EXPECT_EQ(cluster(star(40), {.time_limit = 1e-9}).lower_bound, 20);
}

TEST(Best, CanBeStoppedWhileItMends) {
  const Graph graph = graph_of(generate_planted({.vertices = 4500, .clique_size = 5}));
  for (int stop_at = 0;; stop_at += 1 + stop_at / 3) {
    int polls = 0;
    Context context(
        {.threads = 2, .on_progress = [&](const Progress&) { return polls++ < stop_at; }},
        std::chrono::milliseconds(0));
    const Clustering found = cluster_best(context, graph, {.effort = Effort::kFast});
    ASSERT_EQ(found.disagreements, evaluate(graph, found.labels).disagreements);
    if (!found.stopped_early) break;
  }
}

TEST(Best, CanBeStoppedAtEveryPoll) {
  const Graph graph = uniform_graph(14, 0.4, 3);
  const Naive naive(graph);
  const std::uint32_t optimum = naive.optimum();
  for (int stop_at = 0;; ++stop_at) {
    int polls = 0;
    Context context(
        {.threads = 1, .on_progress = [&](const Progress&) { return polls++ < stop_at; }},
        std::chrono::milliseconds(0));
    const Clustering found = cluster_best(context, graph, {.effort = Effort::kFast});
    ASSERT_EQ(found.disagreements, naive.disagreements(found.labels));
    ASSERT_LE(found.lower_bound.value(), optimum);
    if (!found.stopped_early) break;
  }
}

TEST(Best, HasAProofWhereverExactEffortIsStopped) {
  const Graph graph = uniform_graph(22, 0.45, 3);
  bool reached_the_search = false;
  for (int stop_at = 0;; stop_at += 1 + stop_at / 8) {
    int polls = 0;
    Context context({.threads = 2,
                     .on_progress =
                         [&](const Progress& now) {
                           reached_the_search = reached_the_search || now.stage == "exact search";
                           return polls++ < stop_at;
                         }},
                    std::chrono::milliseconds(0));
    const Clustering found =
        cluster_best(context, graph, {.effort = Effort::kExact, .certificate = true});
    ASSERT_EQ(found.disagreements, Naive(graph).disagreements(found.labels));
    ASSERT_EQ(verify(graph, found.certificate.value()), found.lower_bound);
    ASSERT_TRUE(found.stopped_early || found.optimal());
    if (!found.stopped_early) break;
  }
  EXPECT_TRUE(reached_the_search);
}

TEST(Best, RefusesOptionsThatWouldBeIgnored) {
  EXPECT_THROW(cluster(star(3), {.method = Method::kBest, .r1 = {{1, 2}}}), UsageError);
  EXPECT_THROW(cluster(star(3), {.r2 = {{1, 2}}, .seed = 1}), UsageError);
  EXPECT_THROW(cluster(star(3), {.time_limit = 0}), UsageError);
  EXPECT_THROW(cluster(star(3), {.start = std::vector<Label>{0}}), UsageError);
}

TEST(Best, BeatsThePublishedHeuristicOnFlatGraphs) {
  MMCC_REQUIRE_DATA();
  for (const TableRow& row : read_table("flat.tsv")) {
    SCOPED_TRACE(row.at("file"));
    const Clustering found = cluster(read_graph(row.at("file")).graph);
    EXPECT_LE(found.max_disagreement, std::stoul(row.at("best_known")));
    EXPECT_GE(found.lower_bound.value(), std::stoul(row.at("release_0_1_bound")));
    EXPECT_LE(found.total_disagreement, 1.02 * std::stod(row.at("leiden_total")));
  }
}

TEST(Best, BeatsThePublishedHeuristicAndBound) {
  MMCC_REQUIRE_DATA();
  const std::vector<TableRow> rows = read_table("quality.tsv");
  double log_ratio = 0;
  for (const TableRow& row : rows) {
    SCOPED_TRACE(row.at("file"));
    const Clustering found = cluster(read_graph(row.at("file")).graph);
    EXPECT_LE(found.max_disagreement, std::stoul(row.at("greedy_best_of_24")));
    EXPECT_GE(found.lower_bound.value(), std::stoul("0" + row.at("combinatorial_bound")));
    EXPECT_LE(found.lower_bound.value(), std::stoul(row.at("best_known")));
    log_ratio += std::log(found.max_disagreement / std::stod(row.at("best_known")));
  }
  EXPECT_LE(std::exp(log_ratio / static_cast<double>(rows.size())), 1.02);
}

}  // namespace
}  // namespace mmcc::test
