// A sweep against single runs.
#include <gtest/gtest.h>

#include "mmcc/mmcc.hpp"
#include "rounding/sweep.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

TEST(Sweep, EveryPointEqualsASingleRun) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Graph graph = random_graph(3 * seed, seed);
    const Radius step = seed % 2 == 0 ? Radius(1, 12) : Radius(2, 23);
    const Sweep result = sweep(graph, {.step = step}, {.threads = 1 + static_cast<int>(seed % 3)});
    for (const SweepPoint& point : result.points) {
      const Clustering single = cluster(graph, {.r1 = point.r1, .r2 = point.r2}, {.threads = 1});
      ASSERT_EQ(point, sweep_point({point.r1, point.r2}, single)) << seed;
      ASSERT_LE(result.best.max_disagreement, point.max_disagreement);
    }
  }
}

TEST(Sweep, Grids) {
  EXPECT_EQ(sweep(star(2)).points.size(), 210);
  EXPECT_EQ(sweep(star(2), {.single = true}).points.size(), 20);
  EXPECT_EQ(sweep(star(2), {.step = {1, 4}, .max_radius = {1, 2}}).points.size(), 6);
  EXPECT_THROW(sweep(star(2), {.step = {}}), UsageError);
}

TEST(Sweep, ReferenceFigures) {
  MMCC_REQUIRE_DATA();
  for (const TableRow& row : read_table("exact.tsv")) {
    if (row.at("sweep_best").empty()) continue;
    EXPECT_EQ(sweep(read_graph(row.at("file")).graph).best.max_disagreement,
              std::stoul(row.at("sweep_best")))
        << row.at("file");
  }
}

}  // namespace
}  // namespace mmcc::test
