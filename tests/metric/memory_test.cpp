// Memory limits, and rounding without stored pairs.
#include "core/memory.hpp"

#include <gtest/gtest.h>

#include "backend/metric_store.hpp"
#include "mmcc/mmcc.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"
#include "support/program.hpp"

namespace mmcc::test {
namespace {

TEST(Recomputing, GivesTheNaiveLabelsAndTheStoredBalls) {
  std::vector<NamedGraph> graphs = edge_case_graphs();
  for (std::uint64_t seed = 0; seed < 120; ++seed)
    graphs.push_back({"random", random_graph(seed % 60, seed)});
  for (std::uint64_t seed = 0; seed < 6; ++seed)
    graphs.push_back({"hubs", cycle_under_hubs(170, 1 + seed % 3)});
  for (std::uint64_t seed = 0; seed < graphs.size(); ++seed) {
    const Graph& graph = graphs[seed].graph;
    const Radii radii = random_radii(seed);
    Context context({.threads = 1 + static_cast<int>(seed % 3)});
    const Classes classes = make_classes(context, graph);
    const JoinTask task{graph, classes, fraction(radii.reach())};
    const auto store = make_recomputing_store(context, task);
    ASSERT_EQ(store->round(radii).labels, Naive(graph).round(radii.r1, radii.r2)) << seed;
    const Rows<NearClass> stored = make_cpu_store(context, task)->balls();
    const BallSource recomputed = store->ball_source();
    for (ClassId x = 0; x < classes.count(); ++x)
      ASSERT_TRUE(std::ranges::is_permutation(recomputed(x), stored[x])) << seed;
  }
}

TEST(Twins, LargeClassesCostNoPairs) {
  const RunOptions run{.threads = 2, .memory_limit = 100'000'000};
  for (const Vertex hubs : {1, 3}) {
    const Graph graph = complete_bipartite(hubs, 200'000);
    EXPECT_GE(count_near_pairs(graph, {7, 10}, run), 200'000ULL * 199'999 / 2);
    EXPECT_EQ(cluster(graph, {.method = Method::kMetric}, run).clusters, 2);
  }
}

TEST(Memory, SizesAreReadWithTheirUnits) {
  EXPECT_EQ(parse_memory_size("500M"), 500'000'000);
  EXPECT_EQ(parse_memory_size("1.5 gb"), 1'500'000'000);
  EXPECT_EQ(parse_memory_size("2GiB"), 2ULL << 30);
  EXPECT_EQ(parse_memory_size("4096"), 4096);
  for (const char* bad : {"", "M", "-1G", "0", "5X", "5MM", "nan", "1e30"})
    EXPECT_THROW(parse_memory_size(bad), UsageError) << bad;
}

using ControlGroups = ProgramTest;

TEST_F(ControlGroups, TheTightestAncestorCounts) {
  std::string root = shell("mkdir -p proc/self sys/fs/cgroup/a/b sys/fs/cgroup/memory/c; pwd").out;
  root.pop_back();
  write("proc/meminfo", "MemTotal: 99 kB\nMemAvailable: 10 kB\n");
  EXPECT_EQ(available_memory(root), 10240);
  write("proc/self/cgroup", "0::/a/b\n");
  write("sys/fs/cgroup/a/b/memory.max", "max\n");
  write("sys/fs/cgroup/a/memory.max", "5000\n");
  write("sys/fs/cgroup/a/memory.current", "3000\n");
  write("sys/fs/cgroup/a/memory.stat", "anon 2500\nfile 500\n");
  EXPECT_EQ(available_memory(root), 2500);
  write("proc/self/cgroup", "4:memory:/c\n");
  write("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "700\n");
  EXPECT_EQ(available_memory(root), 700);
}

}  // namespace
}  // namespace mmcc::test
