// How auto chooses between the CPU and the device's routes. Handicaps decide each trial, so that no
// test depends on a clock.
#include "backend/choice.hpp"

#include <gmock/gmock.h>

#include "backend/cuda/rates.hpp"
#include "backend/cuda/trials.hpp"
#include "backend/stages.hpp"
#include "emulator/emulator.hpp"
#include "graph/generate.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

constexpr double kHeadStart = 1e-12;

class CudaChoice : public testing::Test {
 protected:
  CudaChoice() { emulator::reset(); }

  static std::unique_ptr<Device> open() {
    return std::unique_ptr<Device>(mmcc_open_device(MMCC_VERSION));
  }

  // Without a favourite, every route is slower than the CPU.
  DevicePolicy favouring(std::optional<DeviceRoute> favourite) {
    return {.open = open,
            .min_wedges = 0,
            .min_timed_wedges = 0,
            .trusts = [](Device&) { return true; },
            .handicap =
                [this, favourite](DeviceRoute route) {
                  timed_.push_back(route);
                  return route == favourite ? kHeadStart : 1 / kHeadStart;
                }};
  }

  std::optional<DeviceTuning> choose(const Graph& graph, const DevicePolicy& policy,
                                     RunOptions run = {}) {
    timed_.clear();
    run.threads = 1;
    Context context(run);
    const Classes classes = make_classes(context, graph);
    return choose_route(context, {graph, classes, {7, 10}}, *upload(context, graph, *open()),
                        policy);
  }

  // The three routes have much the same price here.
  Graph even_ = uniform_graph(120, 0.03, 1);
  std::vector<DeviceRoute> timed_;
};

TEST_F(CudaChoice, TheWinnerOfTheTrialsRunsAndTheLabelsStay) {
  const auto expected = cluster(even_, {.method = Method::kMetric}, {.backend = Backend::kCpu});
  for (const DeviceRoute route : kDeviceRoutes) {
    EXPECT_EQ(choose(even_, favouring(route)).value_or(DeviceTuning{}).route, route);
    Context context({.threads = 1});
    Stages stages(context, even_, favouring(route));
    const Classes classes = stages.classes();
    const auto found = stages.store({even_, classes, {7, 10}}, {7, 10})->round(practical_radii());
    EXPECT_EQ(found.backend, Backend::kCuda);
    EXPECT_EQ(found.labels, expected.labels);
  }
}

TEST_F(CudaChoice, TheCpuMayWinUnlessTheGpuIsAskedForByName) {
  EXPECT_FALSE(choose(even_, favouring(std::nullopt)));
  EXPECT_TRUE(choose(even_, favouring(std::nullopt), {.backend = Backend::kCuda}));
}

TEST_F(CudaChoice, AForcedRouteIsTheOnlyOneTried) {
  const DevicePolicy policy = favouring(DeviceRoute::kSparse);
  EXPECT_FALSE(choose(even_, policy, {.gpu_route = GpuRoute::kGemm}));
  EXPECT_THAT(timed_, testing::ElementsAre(DeviceRoute::kDense));
  const auto named =
      choose(even_, policy, {.backend = Backend::kCuda, .gpu_route = GpuRoute::kGemm});
  EXPECT_EQ(named.value_or(DeviceTuning{}).route, DeviceRoute::kDense);
  EXPECT_THAT(timed_, testing::IsEmpty());
}

TEST_F(CudaChoice, ASmallJobIsOnlyPriced) {
  DevicePolicy policy = favouring(DeviceRoute::kSparse);
  policy.min_timed_wedges = DevicePolicy().min_timed_wedges;
  const auto route_for = [&](const Graph& graph) {
    return choose(graph, policy).value_or(DeviceTuning{}).route;
  };
  EXPECT_EQ(route_for(ring_lattice(3000, 2)), DeviceRoute::kFused);
  EXPECT_EQ(route_for(uniform_graph(100, 0.5, 1)), DeviceRoute::kDense);
  EXPECT_THAT(timed_, testing::IsEmpty());
}

TEST_F(CudaChoice, ARouteThatIsFarDearerIsNotTimed) {
  choose(ring_lattice(3000, 2), favouring(DeviceRoute::kDense));
  EXPECT_THAT(timed_, testing::ElementsAre(DeviceRoute::kFused, DeviceRoute::kSparse));
}

TEST_F(CudaChoice, TrialsTakeTinyAndEdgelessGraphs) {
  for (const Graph& graph :
       {Graph(0, {}, 1), Graph(1, {}, 1), Graph(9, {}, 1), ring_lattice(5, 1)}) {
    EXPECT_TRUE(choose(graph, favouring(DeviceRoute::kFused), {.backend = Backend::kCuda}));
  }
}

TEST_F(CudaChoice, TheProcessChecksItsDeviceOnce) {
  EXPECT_TRUE(DevicePolicy().trusts(*open()));
  emulator::reset();
  const std::unique_ptr<Device> device = open();
  const std::uint64_t calls = emulator::counters().fallible_calls;
  EXPECT_TRUE(DevicePolicy().trusts(*device));
  EXPECT_EQ(emulator::counters().fallible_calls, calls);
}

TEST_F(CudaChoice, RatesAreGivenForTheCpuAndEachRoute) {
  Context context({.threads = 1});
  std::vector<std::string> names;
  for (const JoinRate& rate : measure_join_rates(context, *open(), even_)) {
    names.push_back(rate.where);
    EXPECT_GT(rate.edges_per_second, 0);
  }
  EXPECT_THAT(names, testing::ElementsAre("cpu", "fused", "spgemm", "gemm"));
}

TEST(RowSample, RunsAnEvenShareOfTheRowsOnEachRoute) {
  const Graph graph = ring_lattice(8192, 3);
  Context context({.threads = 1});
  const Classes classes = make_classes(context, graph);
  for (const Route route : {Route::kSparse, Route::kSliced, Route::kDense}) {
    RowSample sample{.stride = 4};
    std::size_t found = 0;
    join(context,
         {.graph = graph,
          .classes = classes,
          .radius = {3, 10},
          .tuning = {route},
          .sample = &sample},
         [&](ClassId, std::span<const NearClass> near, int) { found += near.size(); });
    // Each vertex is near the one before it.
    EXPECT_NEAR(static_cast<double>(found), 8192.0 / 4, 100);
  }
}

}  // namespace
}  // namespace mmcc::test
