// The shared arithmetic, radii, and the checks at the edge of the public interface.
#include "metric/arithmetic.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"
#include "mmcc/mmcc.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

TEST(Arithmetic, ScalingIsAnExactFloor) {
  Random random(1);
  for (int i = 0; i < 500'000; ++i) {
    const std::uint32_t denominator = 1 + random.below(i % 2 == 0 ? 1U << 21 : ~0U);
    const std::uint32_t numerator = denominator - random.below(denominator);
    ASSERT_EQ(scaled({numerator, denominator}), kScale * numerator / denominator);
  }
}

TEST(Arithmetic, FiltersAgreeWithTheBall) {
  for (const Radii radii : edge_case_radii()) {
    const Fraction radius = fraction(radii.r2);
    for (std::uint32_t large = 1; large < 40; ++large) {
      for (std::uint32_t small = 1; small <= large; ++small) {
        const auto near = [&](std::uint32_t common) {
          return within(distance_of(large, small, difference_of(large, small, common)), radius);
        };
        ASSERT_EQ(near(small), small >= smallest_partner(large, radius));
        for (std::uint32_t common = 0; common <= small; ++common) {
          ASSERT_EQ(near(common), common >= required_common(large + small, radius));
        }
      }
    }
  }
}

TEST(Radius, ReadsExactFractions) {
  EXPECT_EQ(Radius::parse("0.7"), Radius(7, 10));
  EXPECT_EQ(Radius::parse(".05"), Radius(1, 20));
  EXPECT_EQ(Radius::parse("0.5000000000000"), Radius(1, 2));
  EXPECT_EQ(Radius::parse("4/6"), Radius(2, 3));
  EXPECT_EQ(Radius::parse("0"), Radius());
  for (const char* bad :
       {"", ".", "1", "1.0", "-0.1", "0.7x", "3/3", "1/0", "0.1234567891", "nan"}) {
    EXPECT_THROW(Radius::parse(bad), UsageError) << bad;
  }
}

TEST(Interface, RefusesBadArguments) {
  EXPECT_THROW(Graph(2, std::vector<Edge>{{0, 2}}), UsageError);
  EXPECT_THROW(evaluate(star(3), std::vector<Label>{0, 0}), UsageError);
  EXPECT_THROW(cluster(star(3), {}, {.threads = -1}), UsageError);
}

TEST(Interface, EvaluatesAnyLabelValues) {
  const Evaluation evaluation = evaluate(star(3), std::vector<Label>{~0U, ~0U, 7, 7});
  EXPECT_EQ(evaluation.disagreements, (std::vector<std::uint32_t>{2, 0, 2, 2}));
  EXPECT_EQ(evaluation.total_disagreement, 3);
  EXPECT_EQ(evaluation.worst_vertex, 0);
  EXPECT_EQ(evaluation.clusters, 2);
}

TEST(Interface, StopsWhenAsked) {
  const RunOptions run{.on_progress = [](const Progress&) { return false; }};
  EXPECT_THROW(cluster(ring_lattice(100, 2), {.method = Method::kMetric}, run), Interrupted);
}

}  // namespace
}  // namespace mmcc::test
