// The routes of the device's join on graphs with hubs, which the prefix filter acts on, and with
// rows for each kind of table. The CPU's join is the twin.
#include <gtest/gtest.h>

#include <numeric>

#include "backend/cpu/cpu_store.hpp"
#include "backend/cuda/device_store.hpp"
#include "backend/cuda/join_work.hpp"
#include "core/random.hpp"
#include "emulator/emulator.hpp"
#include "metric/sampling/sampling.hpp"
#include "mmcc/error.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

using PairList = std::vector<std::array<std::uint32_t, 3>>;

// The graph with new vertices of these degrees, each joined to earlier vertices at random. Each is
// followed by some copies, which lack one more of its edges each.
Graph with_hubs(const Graph& graph, const std::vector<Vertex>& degrees, std::uint64_t seed,
                Vertex copies = 0) {
  std::vector<Edge> edges;
  Vertex count = graph.vertex_count();
  for (Vertex u = 0; u < count; ++u) {
    for (const Vertex v : graph.neighbours(u)) {
      if (u < v) edges.push_back({u, v});
    }
  }
  Random random(seed);
  for (const Vertex degree : degrees) {
    std::vector<Vertex> others(count);
    std::iota(others.begin(), others.end(), 0);
    random.shuffle(others);
    for (Vertex lacking = 0; lacking <= copies; ++lacking, ++count) {
      for (Vertex i = lacking; i < std::min<std::size_t>(degree, others.size()); ++i)
        edges.push_back({others[i], count});
    }
  }
  return {count, edges, 1};
}

Graph spider(Vertex legs) {
  std::vector<Edge> edges;
  for (Vertex leg = 1; leg <= legs; ++leg) {
    edges.push_back({0, leg});
    edges.push_back({leg, legs + leg});
  }
  return {2 * legs + 1, edges, 1};
}

Graph hub_graph(std::uint64_t seed) {
  if (seed == 0) return spider(150);
  if (seed == 1) return cycle_under_hubs(140, 3);
  if (seed == 2) return graph_of(generate_rmat({.scale = 8, .edge_factor = 12}), 1);
  // Rows that are long themselves, under much heavier hubs.
  if (seed == 3) {
    return with_hubs(graph_of(generate_planted({.vertices = 240, .clique_size = 60}), 1),
                     {240, 230, 200, 150, 140}, seed);
  }
  return with_hubs(ring_lattice(160, 1 + seed % 4), {160, 150, 110, 80, 70}, seed);
}

// A join, with all that it refers to.
struct JoinCase {
  JoinCase(Context& context, Graph shape, Fraction radius, std::uint32_t samples = 0)
      : graph(std::move(shape)),
        classes(samples == 0 ? make_classes(context, graph)
                             : make_single_classes(context, graph, samples)),
        task{graph, classes, radius} {
    if (samples == 0) return;
    sampling =
        draw_samples(context, graph, classes, {samples, samples % 2 == 0, {1, 10}, {4, 5}}, 1);
    task.sampling = &*sampling;
  }

  Graph graph;
  Classes classes;
  std::optional<Sampling> sampling;
  JoinTask task;
};

class CudaJoin : public testing::Test {
 protected:
  CudaJoin() { restart({}); }

  void restart(const emulator::Machine& machine) {
    emulator::reset(machine);
    device_.reset(mmcc_open_device(MMCC_VERSION));
  }

  std::unique_ptr<DeviceSearch> search(const JoinTask& task, const DeviceTuning& tuning = {}) {
    return build_device_search(context_, task, *upload(context_, task.graph, *device_), tuning);
  }

  std::unique_ptr<MetricStore> store(const JoinTask& task, const DeviceTuning& tuning) {
    return store_on_device(context_, task, radius_of(task), *upload(context_, task.graph, *device_),
                           tuning);
  }

  static Radius radius_of(const JoinTask& task) {
    return {task.radius.numerator, task.radius.denominator};
  }

  static PairList pairs_in(MetricStore& store) {
    const Rows<NearClass> balls = store.balls();
    PairList pairs;
    for (ClassId x = 0; x < balls.count(); ++x) {
      for (const NearClass near : balls[x]) pairs.push_back({x, near.id, near.difference});
    }
    std::ranges::sort(pairs);
    return pairs;
  }

  // Returns the number of pairs.
  std::size_t expect_same_store(const JoinTask& task, const DeviceTuning& tuning) {
    const auto cpu = make_cpu_store(context_, task);
    const auto gpu = store(task, tuning);
    const PairList expected = pairs_in(*cpu);
    EXPECT_EQ(pairs_in(*gpu), expected);
    EXPECT_EQ(gpu->scores(radius_of(task)), cpu->scores(radius_of(task)));
    return expected.size() / 2;
  }

  void expect_same_search(const JoinTask& task, const DeviceTuning& tuning, Fraction radius) {
    const auto cpu = make_cpu_search(context_, task);
    const auto gpu = search(task, tuning);
    std::vector<ClassId> chosen;
    std::vector<ClassId> forgotten;
    for (ClassId x = task.classes.count(); x-- != 0;) {
      if (x % 7 == 3) forgotten.push_back(x);
      if (x % 7 < 2 || x + 1 == task.classes.count()) chosen.push_back(x);
    }
    std::erase(forgotten, chosen.front());
    cpu->forget(forgotten);
    gpu->forget(forgotten);
    PairList expected;
    cpu->find(chosen, radius, [&](ClassId x, std::span<const NearClass> ball, int) {
      for (const NearClass near : ball) expected.push_back({x, near.id, near.difference});
    });
    PairList found;
    gpu->find(chosen, radius, [&](std::span<const FoundPair> pairs) {
      for (const FoundPair pair : pairs) found.push_back({pair.row, pair.column, pair.difference});
    });
    std::ranges::sort(expected);
    std::ranges::sort(found);
    EXPECT_EQ(found, expected);
    const auto [gains, ball_sizes] = gpu->total({1, 2}, radius);
    const auto [cpu_gains, cpu_ball_sizes] = cpu->total({1, 2}, radius);
    EXPECT_EQ(gains, cpu_gains);
    EXPECT_EQ(ball_sizes, cpu_ball_sizes);
  }

  Context context_{{.threads = 1}};
  std::unique_ptr<Device> device_;
};

constexpr std::array kAllRoutes{DeviceRoute::kSparse, DeviceRoute::kDense, DeviceRoute::kFused};
constexpr std::array<Fraction, 3> kHubRadii{{{7, 10}, {3, 5}, {5, 6}}};

TEST_F(CudaJoin, HubsChangeNoPair) {
  for (std::uint64_t seed = 0; seed < 7; ++seed) {
    for (const std::uint32_t samples : {0U, static_cast<std::uint32_t>(4 + 3 * seed)}) {
      const JoinCase join(context_, hub_graph(seed), kHubRadii[seed % 3], samples);
      for (const DeviceRoute route : kAllRoutes) {
        SCOPED_TRACE(testing::Message()
                     << seed << ", " << samples << ", " << static_cast<int>(route));
        restart({.seed = seed});
        expect_same_store(join.task, {route});
        expect_same_search(join.task, {route}, seed % 2 == 0 ? join.task.radius : Fraction{4, 7});
      }
    }
  }
}

TEST_F(CudaJoin, TheHostCountsTheWorkThatTheDeviceDoes) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    for (const std::uint32_t samples : {0U, 9U, 55U}) {
      SCOPED_TRACE(testing::Message() << seed << ", " << samples);
      // The last graph has more than one band.
      JoinCase join(
          context_,
          seed < 7 ? hub_graph(seed) : graph_of(generate_rmat({.scale = 10, .edge_factor = 4}), 1),
          kHubRadii[seed % 3], samples);
      const ClassId count = join.classes.count();
      const ClassRange rows =
          seed % 3 == 2 ? ClassRange{count / 3, count - 2} : ClassRange{0, count};
      join.task.rows = rows;
      const JoinWork work = count_join_work(context_, join.task);
      const auto gpu = search(join.task);
      EXPECT_EQ(gpu->work(), work);
      const std::uint64_t before = emulator::counters().intermediate_products;
      gpu->count_pairs(DeviceRoute::kSparse, rows.begin, rows.end);
      EXPECT_EQ(emulator::counters().intermediate_products - before, work.products);
    }
  }
}

TEST_F(CudaJoin, AHubAddsNoWedgesBetweenItsNeighbours) {
  const Graph graph = graph_of(generate_planted({.vertices = 600}), 1);
  for (const std::uint32_t samples : {0, 12}) {
    const JoinWork plain = search(JoinCase(context_, graph, {7, 10}, samples).task)->work();
    const JoinWork joined =
        search(JoinCase(context_, with_hubs(graph, {600}, 1), {7, 10}, samples).task)->work();
    EXPECT_LT(joined.wedges_before.back(), plain.wedges_before.back() * 6 / 5);
    EXPECT_LT(joined.products, plain.products * 6 / 5);
  }
}

TEST_F(CudaJoin, EachRouteCountsThePairsOfAnyRows) {
  JoinCase join(context_, hub_graph(2), {7, 10});
  const auto gpu = search(join.task);
  const ClassId count = join.classes.count();
  for (const ClassRange rows : {ClassRange{0, count}, {5, 5}, {count / 2, count - 1}}) {
    join.task.rows = rows;
    const std::size_t expected = pairs_in(*make_cpu_store(context_, join.task)).size() / 2;
    for (const DeviceRoute route : kAllRoutes)
      EXPECT_EQ(gpu->count_pairs(route, rows.begin, rows.end), expected);
  }
  // The index is kept, so only the rows' own kernels run again.
  const std::uint64_t before = emulator::counters().launches;
  gpu->count_pairs(DeviceRoute::kFused, 0, count);
  EXPECT_LE(emulator::counters().launches - before, 4);
}

// The window is wider than any table in shared memory, and the hubs' wedges outgrow one after
// another.
TEST_F(CudaJoin, RowsOfEveryLoadFindATable) {
  const Graph graph = with_hubs(ring_lattice(12'000, 3), {12, 30, 60, 200, 500, 800, 2000}, 1, 3);
  for (const std::uint32_t samples : {0, 7}) {
    JoinCase join(context_, graph, samples == 0 ? Fraction{999, 1000} : Fraction{3, 4}, samples);
    join.task.rows = ClassRange{join.classes.count() - 40, join.classes.count()};
    EXPECT_GT(expect_same_store(join.task, {DeviceRoute::kFused}), 0);
  }
}

TEST_F(CudaJoin, AnOverflowingOutputIsFoundAgainButScoredOnce) {
  const JoinCase join(context_, uniform_graph(60, 0.5, 1), {4, 5});
  for (const std::uint64_t bytes : {1, 2000, 30'000}) {
    EXPECT_GT(expect_same_store(join.task, {DeviceRoute::kFused, bytes}) * sizeof(FoundPair),
              bytes / 2);
    expect_same_search(join.task, {DeviceRoute::kFused, bytes}, join.task.radius);
  }
}

TEST_F(CudaJoin, NoRouteStoresMorePairsThanAllowed) {
  JoinCase join(context_, hub_graph(4), {7, 10});
  const std::size_t pairs = pairs_in(*make_cpu_store(context_, join.task)).size() / 2;
  for (const DeviceRoute route : kAllRoutes) {
    join.task.max_pairs = pairs;
    EXPECT_NO_THROW(store(join.task, {route, 20'000}));
    join.task.max_pairs = pairs - 1;
    EXPECT_THROW(store(join.task, {route, 20'000}), TooManyPairs);
  }
}

TEST_F(CudaJoin, CusparseStandsInForAnUnsupportedCublas) {
  restart({.int8_gemm = false});
  for (const std::uint32_t samples : {0, 5}) {
    const JoinCase join(context_, hub_graph(5), {7, 10}, samples);
    expect_same_store(join.task, {DeviceRoute::kDense});
    expect_same_search(join.task, {DeviceRoute::kDense}, join.task.radius);
  }
  EXPECT_GT(emulator::counters().spgemm_products, 0);
}

TEST_F(CudaJoin, TheCheapestRouteIsTakenAndItsChoiceCostsNoWait) {
  const JoinCase wide(context_, with_hubs(ring_lattice(1500, 2), {1500}, 1), {7, 10});
  store(wide.task, {DeviceRoute::kFused});
  const std::uint64_t waits = emulator::counters().synchronisations;
  store(wide.task, {});
  EXPECT_EQ(emulator::counters().synchronisations, 2 * waits);
  EXPECT_EQ(emulator::counters().gemm_calls + emulator::counters().spgemm_products, 0);
  store(JoinCase(context_, uniform_graph(100, 0.5, 1), {7, 10}).task, {});
  EXPECT_EQ(emulator::counters().gemm_calls, 1);
}

}  // namespace
}  // namespace mmcc::test
