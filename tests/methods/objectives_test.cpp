// Norms, caps and weights, against every partition and a recount.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "core/random.hpp"
#include "mmcc/mmcc.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"
#include "support/priced.hpp"

namespace mmcc::test {
namespace {

constexpr double kRounding = 1e-7;
constexpr std::array kNorms{1.0, 2.0, 3.5, kMaxNorm};

Priced problem_of(Vertex n, std::uint64_t seed, bool weighted) {
  // A hub is what sets the maximum against the total.
  const Graph graph = n > 5 && seed % 7 == 0 ? star(n - 1) : random_graph(n, seed);
  return weighted ? Priced(graph, seed) : Priced(graph);
}

// Infinite if no outcome meets the cap.
double least_norm(const std::vector<std::vector<double>>& outcomes, double norm, double cap) {
  double least = kMaxNorm;
  for (const auto& costs : outcomes) {
    if (norm_of(costs, kMaxNorm) <= cap + kRounding) least = std::min(least, norm_of(costs, norm));
  }
  return least;
}

void expect_recounted(const Priced& problem, const Clustering& found, double norm) {
  const std::vector<double> costs = problem.vertex_costs(found.labels);
  EXPECT_NEAR(found.objective.value, norm_of(costs, norm), kRounding);
  EXPECT_NEAR(found.objective.worst, norm_of(costs, kMaxNorm), kRounding);
  EXPECT_NEAR(found.objective.total, norm_of(costs, 1) / 2, kRounding);
  if (problem.costs()) {
    EXPECT_THAT(found.objective.costs, testing::Pointwise(testing::DoubleNear(kRounding), costs));
  }
  EXPECT_EQ(found.disagreements, evaluate(problem.graph(), found.labels).disagreements);
  EXPECT_EQ(evaluate_objective(problem.graph(), found.labels, norm, problem.costs()).value,
            found.objective.value);
}

class Objectives : public testing::TestWithParam<bool> {};

INSTANTIATE_TEST_SUITE_P(Costs, Objectives, testing::Bool(),
                         [](const auto& each) { return each.param ? "Weighted" : "Plain"; });

TEST_P(Objectives, MeetTheExhaustiveOptimumOfEachNorm) {
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    SCOPED_TRACE(seed);
    const Priced problem = problem_of(seed % 9, seed, GetParam());
    const auto outcomes = problem.all_outcomes();
    for (const double norm : kNorms) {
      const Clustering found = cluster(
          problem.graph(), {.seed = seed, .norm = norm, .costs = problem.costs()}, {.threads = 1});
      expect_recounted(problem, found, norm);
      const double optimum = least_norm(outcomes, norm, kMaxNorm);
      ASSERT_EQ(found.objective.lower_bound.has_value(), !GetParam());
      ASSERT_LE(found.objective.lower_bound.value_or(0), optimum + kRounding);
      missed += found.objective.value > optimum + kRounding ? 1 : 0;
    }
  }
  EXPECT_LE(missed, 3);
}

TEST_P(Objectives, MeetTheExhaustiveOptimumUnderEachCap) {
  int missed = 0;
  int binding = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Priced problem = problem_of(6 + seed % 3, seed, GetParam());
    const auto outcomes = problem.all_outcomes();
    const double norm = kNorms.at(seed % 5 % kNorms.size());
    const double tightest = least_norm(outcomes, kMaxNorm, kMaxNorm);
    for (const double cap : {0.9 * tightest, tightest + kRounding / 2, 1.3 * tightest}) {
      const Clustering found = cluster(
          problem.graph(), {.norm = norm, .cap = cap, .costs = problem.costs()}, {.threads = 1});
      expect_recounted(problem, found, norm);
      ASSERT_EQ(found.cap == CapOutcome::kMet, found.objective.worst <= cap + kRounding);
      const double optimum = least_norm(outcomes, norm, cap);
      if (optimum == kMaxNorm) {
        ASSERT_EQ(found.cap, GetParam() ? CapOutcome::kNotFound : CapOutcome::kImpossible);
        missed += found.objective.worst > tightest + kRounding ? 1 : 0;
        continue;
      }
      ASSERT_NE(found.cap, CapOutcome::kImpossible);
      ASSERT_LE(found.objective.lower_bound.value_or(0), optimum + kRounding);
      missed += std::abs(found.objective.value - optimum) > kRounding ? 1 : 0;
      binding += optimum > least_norm(outcomes, norm, kMaxNorm) + kRounding ? 1 : 0;
    }
  }
  EXPECT_LE(missed, 3);
  EXPECT_GT(binding, 0);
}

TEST_P(Objectives, AreNoWorseThanTheOtherNormsOrAStart) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Priced problem = problem_of(50, seed, GetParam());
    const auto solve = [&](double norm, std::optional<std::vector<Label>> start = {}) {
      return cluster(problem.graph(), {.effort = Effort::kFast,
                                       .seed = start ? 2 : 1,
                                       .start = start,
                                       .norm = norm,
                                       .costs = problem.costs()});
    };
    const double squares = solve(2).objective.value;
    for (const double norm : kNorms) {
      const Clustering found = solve(norm);
      if (norm == 1 || norm == kMaxNorm) {
        EXPECT_LE(squares, norm_of(problem.vertex_costs(found.labels), 2) + kRounding) << seed;
      }
      EXPECT_LE(solve(norm, found.labels).objective.value, found.objective.value + kRounding);
    }
  }
}

TEST_P(Objectives, DoNotDependOnTheThreadCount) {
  for (const double norm : kNorms) {
    const Priced problem = problem_of(70, static_cast<std::uint64_t>(7 / norm), GetParam());
    const ClusterOptions options{.effort = Effort::kFast, .norm = norm, .costs = problem.costs()};
    EXPECT_EQ(cluster(problem.graph(), options, {.threads = 1}).labels,
              cluster(problem.graph(), options, {.threads = 3}).labels);
  }
}

TEST_P(Objectives, OfALargeGraphDoNotDependOnTheThreadCount) {
  constexpr Vertex kCount = 21'000;
  Random random(1);
  std::vector<Edge> ends(2 * std::size_t{kCount});
  for (Edge& edge : ends) edge = {random.below(kCount), random.below(kCount)};
  Graph graph(kCount, ends);
  ClusterOptions options{.effort = Effort::kFast, .norm = GetParam() ? 2 : 1};
  if (GetParam()) {
    std::vector<WeightedEdge> edges;
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      for (const Vertex v : graph.neighbours(u)) edges.push_back({u, v, (u + v) % 10 / 10.0});
    }
    graph = options.costs.emplace(graph.vertex_count(), edges, Weighting{.threshold = 0.3}).graph();
  }
  const Clustering found = cluster(graph, options, {.threads = 1});
  EXPECT_LT(found.clusters, graph.vertex_count() * 2 / 3);
  EXPECT_EQ(cluster(graph, options, {.threads = 3}).labels, found.labels);
}

TEST_P(Objectives, HaveAFrontierFromOneOptimumToTheOther) {
  int longer = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Priced problem = problem_of(8, seed, GetParam());
    const auto outcomes = problem.all_outcomes();
    const auto points = frontier(problem.graph(), {.costs = problem.costs()}).points;
    EXPECT_NEAR(points.front().cap, least_norm(outcomes, kMaxNorm, kMaxNorm), kRounding) << seed;
    EXPECT_NEAR(2 * points.back().total, least_norm(outcomes, 1, kMaxNorm), kRounding) << seed;
    for (std::size_t i = 0; i < points.size(); ++i) {
      EXPECT_NEAR(2 * points[i].total, least_norm(outcomes, 1, points[i].cap), kRounding) << seed;
      EXPECT_TRUE(i == 0 || points[i - 1].cap < points[i].cap) << seed;
    }
    longer += points.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(longer, 0);
}

TEST_P(Objectives, ReturnAClusteringAfterAStop) {
  const Priced problem = problem_of(300, 1, GetParam());
  for (const double norm : kNorms) {
    const Clustering found = cluster(
        problem.graph(),
        {.effort = Effort::kHigh, .time_limit = 1e-6, .norm = norm, .costs = problem.costs()});
    EXPECT_TRUE(found.stopped_early || found.optimal());
    expect_recounted(problem, found, norm);
  }
}

TEST(Objective, StarsProveTheTotalOfAStar) {
  const Objective objective = cluster(star(5), {.norm = 1}).objective;
  EXPECT_EQ(objective.total, 4);
  EXPECT_EQ(objective.lower_bound, 8);
}

TEST(Objective, AHubOfALargeGraphGetsItsShareOfTheLeaves) {
  constexpr Vertex kLeaves = 20'000;
  std::vector<WeightedEdge> edges;
  for (Vertex leaf = 1; leaf <= kLeaves; ++leaf) edges.push_back({0, leaf, 1});
  const Costs costs(kLeaves + 1, edges, {.threshold = 0.3});
  // With k leaves the hub pays 0.7 for each of the others, and each of the k pays about 0.3 k.
  EXPECT_NEAR(cluster(costs.graph(), {.effort = Effort::kFast, .costs = costs}).objective.worst,
              0.21 * kLeaves, 0.003 * kLeaves);
  const auto capped = cluster(star(kLeaves), {.effort = Effort::kFast, .norm = 1, .cap = 15'000});
  EXPECT_EQ(capped.total_disagreement, 15'000 + 5000 * 4999 / 2);
}

TEST(Objective, AHugeNormIsNearlyTheMaximum) {
  const Graph graph = random_graph(30, 1);
  const Clustering found = cluster(graph, {.effort = Effort::kFast, .norm = 1e300});
  EXPECT_LE(found.max_disagreement, cluster(graph, {.effort = Effort::kFast}).max_disagreement);
  EXPECT_DOUBLE_EQ(found.objective.value, found.max_disagreement);
}

TEST(Objective, TheUnitOfTheWeightsDoesNotMatter) {
  for (const double unit : {1e-90, 1.0, 1e90}) {
    const std::vector<WeightedEdge> edges{{0, 1, 9 * unit}, {1, 2, 7 * unit}, {2, 3, 8 * unit}};
    const Costs costs(4, edges, {.threshold = 5 * unit});
    const Clustering found = cluster(costs.graph(), {.norm = 2, .costs = costs});
    EXPECT_THAT(found.labels, testing::ElementsAre(0, 0, 1, 1));
    EXPECT_NEAR(found.objective.total / unit, 2, kRounding);
  }
}

TEST(Objective, BadNumbersAreRefused) {
  const Graph graph = star(3);
  const auto costs_of = [](double weight, const Weighting& weighting) {
    const std::vector<WeightedEdge> edges{{0, 1, weight}, {1, 2, 1}, {2, 3, 1}};
    return Costs(4, edges, weighting);
  };
  for (const double bad : {std::nan(""), kMaxNorm, -kMaxNorm, 1e200, 1e30}) {
    EXPECT_THROW(costs_of(bad, {.threshold = 0.5}), UsageError) << bad;
    EXPECT_THROW(costs_of(1, {.threshold = 0.5, .unlisted = -bad}), UsageError) << bad;
  }
  for (const double bad : {std::nan(""), kMaxNorm, -1.0}) {
    EXPECT_THROW(costs_of(1, {.threshold = bad}), UsageError) << bad;
    EXPECT_THROW(cluster(graph, {.cap = bad}), UsageError) << bad;
  }
  for (const double bad : {std::nan(""), 0.5, -kMaxNorm})
    EXPECT_THROW(cluster(graph, {.norm = bad}), UsageError) << bad;
  EXPECT_THROW(costs_of(1, {.threshold = 2, .distances = true}), UsageError);
  EXPECT_THROW(cluster(star(9), {.costs = costs_of(1, {})}), UsageError);
  EXPECT_THROW(cluster(graph, {.method = Method::kPivot, .norm = 1}), UsageError);
  EXPECT_THROW(cluster(graph, {.effort = Effort::kExact, .norm = 1}), UsageError);
}

TEST(Objective, MeetsTheReferenceTotals) {
  MMCC_REQUIRE_DATA();
  for (const TableRow& row : read_table("pace.tsv")) {
    const Objective found = cluster(read_graph(row.at("file")).graph, {.norm = 1}).objective;
    const double best = std::stod(row.at("best_known"));
    EXPECT_LE(found.total, 1.001 * best) << row.at("name");
    EXPECT_LE(found.lower_bound.value(), 2 * best) << row.at("name");
  }
}

}  // namespace
}  // namespace mmcc::test
