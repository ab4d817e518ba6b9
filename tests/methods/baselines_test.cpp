// The methods that the paper compares with: Pivot, and the rounding of the LP.
#include <gtest/gtest.h>

#include <cmath>

#include "methods/methods.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

TEST(Pivot, ReturnsTheBestTrialOnAnyThreadCount) {
  const Graph graph = uniform_graph(60, 0.2, 1);
  const ClusterOptions options{.method = Method::kPivot, .seed = 4, .trials = 30};
  const Clustering found = cluster(graph, options, {.threads = 1});
  EXPECT_EQ(found.labels, cluster(graph, options, {.threads = 7}).labels);
  EXPECT_EQ(found.disagreements, Naive(graph).disagreements(found.labels));
  EXPECT_LT(found.max_disagreement, found.trials->mean);
  EXPECT_LT(found.trials->mean, found.trials->worst);
  EXPECT_EQ(cluster(cliques({3, 5, 1}), {.method = Method::kPivot}).max_disagreement, 0);
}

TEST(Pivot, AgreesWithThePublishedMeans) {
  MMCC_REQUIRE_DATA();
  for (const TableRow& row : read_table("published.tsv")) {
    const Graph graph = read_graph(row.at("file")).graph;
    const Trials trials = cluster(graph, {.method = Method::kPivot, .trials = 500}).trials.value();
    // Three standard errors of the difference of two such means.
    EXPECT_NEAR(trials.mean, std::stod(row.at("pivot_mean")),
                3 * trials.standard_deviation * std::sqrt(2.0 / 500))
        << row.at("file");
  }
}

TEST(LpRounding, LosesAtMostFiveAtEachVertex) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Graph graph = random_graph(seed % 15, seed);
    const Vertex n = graph.vertex_count();
    const Naive naive(graph);
    Context context({.threads = 1});
    const LpSolution solution = solve_lp(context, graph, kDefaultGap);
    const Clustering found = cluster(graph, {.method = Method::kLp}, {.threads = 1});
    ASSERT_EQ(found.lp->upper, solution.upper);
    ASSERT_LE(found.lower_bound.value(), found.max_disagreement);
    for (Vertex u = 0; u < n; ++u) {
      double cost = 0;
      for (Vertex v = 0; v < n; ++v) {
        cost += naive.positive(u, v) ? solution.distances[u * n + v]
                                     : 1 - solution.distances[u * n + v];
      }
      ASSERT_LE(found.disagreements[u], 5 * cost + 1e-6) << seed;
    }
    const Sweep swept = sweep(graph, {.step = {1, 5}, .method = Method::kLp}, {.threads = 1});
    ASSERT_EQ(swept.points[6].total_disagreement, found.total_disagreement);
  }
}

}  // namespace
}  // namespace mmcc::test
