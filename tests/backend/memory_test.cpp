// Memory limits, and rounding without stored pairs.
#include "core/memory.hpp"

#include <gtest/gtest.h>

#include "backend/cpu/cpu_store.hpp"
#include "core/memory_size.hpp"
#include "metric/sampling/sampling.hpp"
#include "mmcc/mmcc.hpp"
#include "support/graphs.hpp"
#include "support/naive.hpp"
#include "support/program.hpp"

namespace mmcc::test {
namespace {

// With room for a single ball, for a few, or for all.
std::unique_ptr<MetricStore> recomputing(Context& context, const JoinTask& task,
                                         std::uint64_t seed) {
  const std::array<std::uint64_t, 4> rooms{0, 500, 5000, kNoPairLimit};
  return make_recomputing_store(context, task, make_cpu_search(context, task), rooms[seed % 4]);
}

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
    const auto sets = supported_instruction_sets();
    const JoinTuning tuning{.route = seed / 4 % 2 == 0 ? Route::kSparse : Route::kDense,
                            .instructions = sets[seed / 8 % sets.size()]};
    const JoinTask task{graph, classes, fraction(radii.reach()), tuning};
    const auto store = recomputing(context, task, seed);
    const Naive naive(graph);
    for (const Radii each : {radii, Radii{radii.r1, radii.r1}, Radii{radii.r2, radii.r1}})
      ASSERT_EQ(store->round(each).labels, naive.round(each.r1, each.r2)) << seed;
    const Rows<NearClass> stored = make_cpu_store(context, task)->balls();
    const BallSource recomputed = store->ball_source();
    const auto by_class = [&](std::span<const NearClass> ball) {
      std::vector<std::uint32_t> differences(classes.count(), 0);
      for (const NearClass other : ball) differences[other.id] += other.difference;
      return differences;
    };
    for (ClassId x = 0; x < classes.count(); ++x) {
      ASSERT_EQ(by_class(recomputed(x)), by_class(stored[x])) << seed;
    }
  }
}

TEST(PairBudget, DependsOnTheGraphAlone) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = random_graph(60, seed);
    Context context({.threads = 1 + static_cast<int>(seed % 3)});
    const Classes classes = make_classes(context, graph);
    JoinTask task{graph, classes, {9, 10}};
    const std::uint64_t pairs = find_pairs_on_cpu(context, task).count;
    if (pairs == 0) continue;
    task.max_pairs = pairs;
    EXPECT_NO_THROW(make_cpu_store(context, task));
    EXPECT_NO_THROW(recomputing(context, task, seed));
    task.max_pairs = pairs - 1;
    EXPECT_THROW(make_cpu_store(context, task), OverBudget);
    EXPECT_THROW(recomputing(context, task, seed), OverBudget);
  }
}

TEST(Recomputing, GivesTheStoredLabelsOfTheSampledMetric) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Graph graph = random_graph(1 + seed % 60, seed);
    const Radii radii = random_radii(seed);
    Context context({.threads = 1 + static_cast<int>(seed % 3)});
    const Estimator estimator{
        static_cast<std::uint32_t>(1 + seed % 11), seed % 5 == 0, {1, 10}, {1, 2}};
    const Classes classes = make_single_classes(context, graph, estimator.samples);
    const Sampling sampling = draw_samples(context, graph, classes, estimator, seed);
    const JoinTask task{graph, classes, fraction(radii.reach()), {}, &sampling};
    ASSERT_EQ(recomputing(context, task, seed)->round(radii).labels,
              make_cpu_store(context, task)->round(radii).labels)
        << seed;
  }
}

class CountingSearch final : public BallSearch {
 public:
  CountingSearch(Context& context, const JoinTask& task)
      : search_(make_cpu_search(context, task)) {}

  PairTotals total(Fraction r1, Fraction radius) override { return search_->total(r1, radius); }
  void find(std::span<const ClassId> classes, Fraction radius, const PairSink& sink) override {
    ++batches;
    balls += classes.size();
    search_->find(classes, radius, sink);
  }
  void forget(std::span<const ClassId> classes) override { search_->forget(classes); }
  void restart() override { search_->restart(); }
  Backend backend() const override { return Backend::kCpu; }

  std::size_t batches = 0;
  std::size_t balls = 0;

 private:
  std::unique_ptr<BallSearch> search_;
};

TEST(Recomputing, FindsEachBallAFewTimesInFewBatches) {
  for (const Graph& graph : {ring_lattice(5000, 5), graph_of(generate_planted({.vertices = 5000})),
                             graph_of(generate_rmat({.scale = 12}))}) {
    Context context({.threads = 1});
    const Classes classes = make_classes(context, graph);
    const JoinTask task{graph, classes, {7, 10}};
    auto search = std::make_unique<CountingSearch>(context, task);
    const CountingSearch& counted = *search;
    const auto store = make_recomputing_store(context, task, std::move(search));
    EXPECT_EQ(store->round(practical_radii()).labels,
              make_cpu_store(context, task)->round(practical_radii()).labels);
    const Rows<NearClass> balls = make_cpu_store(context, task)->balls();
    std::size_t not_empty = 0;
    for (ClassId x = 0; x < classes.count(); ++x) not_empty += balls.size(x) != 0 ? 1 : 0;
    EXPECT_LE(counted.balls, 4 * not_empty);
    EXPECT_LE(counted.batches, 60);
  }
}

TEST(Recomputing, TakesTiedTwinsThatStayApartInFewBatches) {
  // Four hubs with interleaved leaves, and a path of two edges on each.
  constexpr Vertex kLeavesEnd = 2004;
  std::vector<Edge> edges;
  for (Vertex u = 4; u < kLeavesEnd + 4; ++u) edges.push_back({u % 4, u});
  for (Vertex u = kLeavesEnd; u < kLeavesEnd + 4; ++u) edges.push_back({u, u + 4});
  const Graph graph(kLeavesEnd + 8, edges);
  Context context({.threads = 1});
  const Classes classes = make_classes(context, graph);
  const Radii radii{{4, 5}, {1, 2}};
  const JoinTask task{graph, classes, fraction(radii.reach())};
  auto search = std::make_unique<CountingSearch>(context, task);
  const CountingSearch& counted = *search;
  const auto store = make_recomputing_store(context, task, std::move(search));
  EXPECT_EQ(store->round(radii).labels, make_cpu_store(context, task)->round(radii).labels);
  EXPECT_LE(counted.batches, 60);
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
