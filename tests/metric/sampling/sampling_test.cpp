// The sampled metric: against the paper's formula, the exact metric and its own guarantees.
#include "metric/sampling/sampling.hpp"
#include "backend/cpu/cpu_store.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "support/graphs.hpp"
#include "support/naive.hpp"

namespace mmcc::test {
namespace {

// The paper's W(x, y), from the sample of x.
double common_estimate(const Naive& naive, const Classes& classes, const Sampling& sampling,
                       ClassId x, ClassId y) {
  const auto hits = std::ranges::count_if(
      sampling.samples[x], [&](Vertex w) { return naive.positive(classes.leader(y), w); });
  return static_cast<double>(classes.sizes[x] * hits) / sampling.samples.size(x);
}

// Calls check(x, y, estimate) for each y < x.
template <typename Check>
void for_each_estimate(const Naive& naive, const Classes& classes, const Sampling& sampling,
                       Check check) {
  for (ClassId x = 0; x < classes.count(); ++x) {
    for (ClassId y = 0; y < x; ++y) {
      const double rest =
          classes.sizes[x] + classes.sizes[y] - common_estimate(naive, classes, sampling, x, y);
      check(x, y, (rest - common_estimate(naive, classes, sampling, y, x)) / rest);
    }
  }
}

TEST(Sampling, NearPairsFollowThePapersFormula) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = random_graph(40, seed);
    Context context({.threads = 1 + static_cast<int>(seed % 3)});
    const auto samples = static_cast<std::uint32_t>(1 + seed % 9);
    const Classes classes = make_single_classes(context, graph, samples);
    const Sampling sampling = draw_samples(context, graph, classes, {samples, false, {}, {}}, seed);
    const auto balls = make_cpu_store(context, {graph, classes, {7, 10}, {}, &sampling})->balls();
    for_each_estimate(Naive(graph), classes, sampling, [&](ClassId x, ClassId y, double expected) {
      const auto found = std::ranges::find(balls[x], y, &NearClass::id);
      ASSERT_EQ(found != balls[x].end(), expected <= 0.7 + 1e-12) << seed;
      if (found == balls[x].end()) return;
      const Fraction distance = classes.distance(x, y, found->difference);
      ASSERT_NEAR(static_cast<double>(distance.numerator) / distance.denominator, expected, 1e-9);
    });
  }
}

TEST(Sampling, EqualsTheExactMethodWhenSamplesCoverEverything) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = random_graph(seed % 50, seed);
    const auto [r1, r2] = random_radii(seed);
    EXPECT_EQ(
        cluster(graph, {.method = Method::kSampled, .r1 = r1, .r2 = r2, .samples = 50}).labels,
        cluster(graph, {.r1 = r1, .r2 = r2}).labels)
        << seed;
  }
}

TEST(Sampling, DependsOnTheSeedAndNotTheThreads) {
  const Graph graph = uniform_graph(200, 0.4, 1);
  const auto labels = [&](std::uint64_t seed, int threads) {
    return cluster(graph, {.method = Method::kSampled, .seed = seed, .samples = 8},
                   {.threads = threads})
        .labels;
  };
  EXPECT_EQ(labels(1, 1), labels(1, 7));
  EXPECT_NE(labels(1, 1), labels(2, 1));
}

// The propositions hold for any ε below 1. This one needs fewer samples than a neighbourhood has.
TEST(Sampling, EstimatesConcentrateAsThePaperProves) {
  constexpr double kEpsilon = 0.75;
  const Graph graph = graph_of(generate_dense({.vertices = 420, .cliques = 1, .flip = 0.1}));
  const auto samples =
      static_cast<std::uint32_t>(std::ceil(32 / (kEpsilon * kEpsilon) * std::log(420)));
  Context context;
  const Naive naive(graph);
  const Classes classes = make_single_classes(context, graph, samples);
  ASSERT_LT(samples, classes.sizes.front());
  const Sampling sampling = draw_samples(context, graph, classes, {samples, false, {}, {}}, 1);
  // Those bounds are loose, so also Hoeffding's, at a failure probability of 1e-9 for each pair.
  const double margin = std::sqrt(std::log(2e9) / (2 * samples));
  for (ClassId x = 0; x < classes.count(); x += 20) {
    ASSERT_EQ(std::ranges::adjacent_find(sampling.samples[x]), sampling.samples[x].end());
    for (ClassId y = 0; y < x; ++y) {
      const NearPair pair = naive.pair(classes.leader(x), classes.leader(y));
      const double from_x = common_estimate(naive, classes, sampling, x, y);
      ASSERT_NEAR(from_x, pair.common, std::min(kEpsilon * pair.common, margin * classes.sizes[x]));
      const double estimate = 1 - common_estimate(naive, classes, sampling, y, x) /
                                      (classes.sizes[x] + classes.sizes[y] - from_x);
      ASSERT_LE((1 - kEpsilon) * estimate, (1 + kEpsilon) * pair.distance() + 2 * kEpsilon);
      ASSERT_LE((1 - kEpsilon) * pair.distance(), (1 + kEpsilon) * estimate + 2 * kEpsilon);
      ASSERT_NEAR(estimate, pair.distance(), 0.05);
    }
  }
}

TEST(Sampling, TheAppendixInequalitiesHold) {
  constexpr double kSlack = 1e-9;
  for (const double epsilon : {1e-9, 1e-6, 1e-4, 2.5e-4, largest_epsilon()}) {
    const auto [c3, h3, d1, d2, r, c1, b, c2] = TheoremConstants(epsilon);
    EXPECT_TRUE(r > 0 && b >= 1 && c2 * r < 1 && c1 <= b && b < c2);
    EXPECT_LE((2 * c3 + 1) * c3, d1);
    for (const double margin : {1 - 2 * d1 * b * r - d2 - r, b * r / d1 - c1 * r - r - d2 / d1,
                                c2 * r / d1 - b * r - r - d2 / d1, c1 * r / d1 - d2 / d1 - r,
                                1 - (d1 * b + d1) * r - d2 - r, (b / d1 - 1) * r - d2 / d1 - r,
                                1 - (d1 * c2 + d1) * r - d2 - r}) {
      EXPECT_GE(margin, -kSlack) << epsilon;
    }
  }
  EXPECT_NEAR(TheoremConstants(1e-12).r, 1.0 / 121, 1e-9);
}

TEST(Sampling, TheTheoremsMode) {
  const Clustering found = cluster(cliques({4, 9}), {.method = Method::kSampled, .epsilon = 1e-4});
  EXPECT_EQ(found.max_disagreement, 0);
  EXPECT_NEAR(found.r1->value(), TheoremConstants(1e-4).r, 1e-9);
  EXPECT_THAT([] { cluster(star(2), {.method = Method::kSampled, .epsilon = 0.1}); },
              testing::ThrowsMessage<UsageError>(testing::HasSubstr("at most 0.00027")));
  // An edge at 1/1000 goes to 0, and a non-edge at 1/2 to 1.
  const Estimator estimator = theorem_settings(1e-4, 1000).estimator;
  EXPECT_EQ(estimator.estimate(999, 1000, 999, 999, true, {9, 10}), 0);
  EXPECT_EQ(estimator.estimate(999, 1000, 999, 999, false, {9, 10}), 1);
  EXPECT_EQ(estimator.estimate(3, 3, 2, 2, false, {9, 10}), Estimator::kFar);
}

}  // namespace
}  // namespace mmcc::test
