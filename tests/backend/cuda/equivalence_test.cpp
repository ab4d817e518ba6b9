// The CUDA back end against the CPU: on the emulator always, and on a GPU where there is one.
#include <gtest/gtest.h>

#include "backend/cpu/cpu_store.hpp"
#include "backend/cuda/self_check.hpp"
#include "backend/stages.hpp"
#include "core/ranks.hpp"
#include "emulator/emulator.hpp"
#include "methods/grid.hpp"
#include "metric/sampling/sampling.hpp"
#include "mmcc/mmcc.hpp"
#include "support/data.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

enum class Hardware { kEmulator, kGpu };

class OnlyRank final : public Ranks {
 public:
  std::size_t rank() const override { return 0; }
  std::size_t count() const override { return 1; }
  std::vector<std::string> leave(std::string_view note) override { return {std::string(note)}; }

 private:
  void gather_bytes(std::span<const std::byte> mine, const Allocate& allocate) override {
    std::ranges::copy(mine, allocate(mine.size()).begin());
  }
  void exchange_bytes(std::span<const std::span<const std::byte>> parcels,
                      const Allocate& allocate) override {
    gather_bytes(parcels[0], allocate);
  }
};

class CudaEquivalence : public testing::TestWithParam<std::tuple<Hardware, DeviceRoute>> {
 protected:
  void SetUp() override {
    emulator::reset();
    if (std::get<Hardware>(GetParam()) == Hardware::kEmulator) {
      device_.reset(mmcc_open_device(MMCC_VERSION));
      return;
    }
    try {
      device_ = open_device();
    } catch (const ResourceError& error) {
      GTEST_SKIP() << error.what();
    }
  }

  // Each comparison runs the emulator's threads in another order.
  std::string compare(const Graph& graph, Radii radii,
                      std::optional<std::uint64_t> block_bytes = {}) {
    emulator::reset({.seed = ++runs_, .multiprocessors = 1 + static_cast<int>(runs_ % 3)});
    const std::string different = compare_with_cpu(
        context_, *device_, graph, radii, {std::get<DeviceRoute>(GetParam()), block_bytes});
    return emulator::counters().live_objects == 0 ? different : "a leak";
  }

  void compare_files(std::initializer_list<const char*> names) {
    for (const std::string name : names) {
      const Graph graph = read_graph(find_data(name).value()).graph;
      EXPECT_EQ(compare(graph, practical_radii()), "") << name;
    }
  }

  std::unique_ptr<MetricStore> recomputing(const JoinTask& task, std::uint64_t room,
                                           std::optional<std::uint64_t> block_bytes = {},
                                           std::size_t min_batch = 0) {
    return make_recomputing_store(
        context_, task,
        make_device_search(context_, task, *device_,
                           {std::get<DeviceRoute>(GetParam()), block_bytes, min_batch}),
        room);
  }

  Context context_{{.threads = 1}};
  std::unique_ptr<Device> device_;

 private:
  std::uint64_t runs_ = 0;
};

TEST_P(CudaEquivalence, EdgeCases) {
  for (const auto& [name, graph] : edge_case_graphs()) {
    for (const Radii radii : edge_case_radii()) {
      ASSERT_EQ(compare(graph, radii), "")
          << name << " at " << radii.r1.value() << ", " << radii.r2.value();
    }
  }
}

TEST_P(CudaEquivalence, RandomGraphs) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    ASSERT_EQ(compare(random_graph(2 + seed * 7 % 53, seed), random_radii(seed)), "") << seed;
  }
}

TEST_P(CudaEquivalence, SizesAroundABand) {
  for (const Vertex n : {511, 512, 513}) {
    ASSERT_EQ(compare(graph_of(generate_planted({.vertices = n})), practical_radii()), "") << n;
  }
}

TEST_P(CudaEquivalence, RangesOfRows) {
  const auto sorted_balls = [](MetricStore& store) {
    Rows<NearClass> balls = store.balls();
    for (ClassId x = 0; x < balls.count(); ++x) std::ranges::sort(balls[x], {}, &NearClass::id);
    return std::pair(balls.offsets, balls.items);
  };
  const Radius radius = practical_radii().reach();
  const Graph graph = graph_of(generate_planted({.vertices = 700}));
  const Classes classes = make_classes(context_, graph);
  for (const ClassRange rows :
       {ClassRange{0, 0}, {0, 1}, {0, 37}, {37, classes.count()}, {90, 131}, {131, 131}}) {
    const JoinTask task{graph, classes, fraction(radius), {}, nullptr, rows};
    EXPECT_EQ(sorted_balls(*make_device_store(context_, task, radius, *device_,
                                              {std::get<DeviceRoute>(GetParam())})),
              sorted_balls(*make_cpu_store(context_, task)))
        << rows.begin << " to " << rows.end;
  }
}

TEST(CudaRank, RoundsThePairsThatItsGpuFound) {
  emulator::reset();
  OnlyRank ranks;
  Context context({.threads = 1, .backend = Backend::kCuda});
  context.set_ranks(&ranks);
  const DevicePolicy policy{[] { return std::unique_ptr<Device>(mmcc_open_device(MMCC_VERSION)); }};
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Graph graph = random_graph(2 + seed * 7 % 53, seed);
    const Radii radii = random_radii(seed);
    const Classes classes = make_classes(context, graph);
    const JoinTask task{graph, classes, fraction(radii.reach())};
    const Clustering found = Stages(context, graph, policy).store(task, radii.r1)->round(radii);
    EXPECT_EQ(found.backend, Backend::kCuda);
    ASSERT_EQ(found.labels, make_cpu_store(context, task)->round(radii).labels) << seed;
  }
}

TEST_P(CudaEquivalence, ManyBlocks) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    ASSERT_EQ(compare(random_graph(70, seed), random_radii(seed), 20'000), "") << seed;
  }
  // Every block is over such a budget, down to the smallest.
  EXPECT_EQ(compare(random_graph(20, 1), practical_radii(), 1), "");
}

TEST_P(CudaEquivalence, FacebookGraphs) {
  MMCC_REQUIRE_DATA();
  compare_files(
      {"fb0", "fb107", "fb348", "fb414", "fb686", "fb698", "fb1684", "fb1912", "fb3437", "fb3980"});
}

TEST_P(CudaEquivalence, Lastfm) {
  MMCC_REQUIRE_DATA();
  compare_files({"lastfm"});
}

TEST_P(CudaEquivalence, CaHepth) {
  MMCC_REQUIRE_DATA();
  compare_files({"ca-hepth"});
}

TEST_P(CudaEquivalence, PairsStayForOtherRadii) {
  const Graph graph = random_graph(90, 7);
  const Classes classes = make_classes(context_, graph);
  const JoinTask task{graph, classes, {19, 20}};
  const auto cpu = make_cpu_store(context_, task);
  const auto gpu =
      make_device_store(context_, task, {1, 2}, *device_, {std::get<DeviceRoute>(GetParam())});
  const std::uint64_t uploaded = emulator::counters().bytes_uploaded;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    ASSERT_EQ(gpu->round(random_radii(seed)).labels, cpu->round(random_radii(seed)).labels) << seed;
  }
  const std::vector<Radii> grid = make_grid({.step = {1, 5}});
  EXPECT_EQ(gpu->sweep(grid), cpu->sweep(grid));
  EXPECT_EQ(emulator::counters().bytes_uploaded, uploaded);
}

TEST_P(CudaEquivalence, SampledMetric) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Graph graph = random_graph(1 + seed, seed);
    const Radii radii = random_radii(seed);
    const Estimator estimator{
        static_cast<std::uint32_t>(1 + seed % 11), seed % 3 == 0, {1, 10}, {1, 2}};
    const Classes classes = make_single_classes(context_, graph, estimator.samples);
    const Sampling sampling = draw_samples(context_, graph, classes, estimator, seed);
    const JoinTask task{graph, classes, fraction(radii.reach()), {}, &sampling};
    const auto cpu = make_cpu_store(context_, task);
    const auto gpu = make_device_store(context_, task, radii.r1, *device_,
                                       {std::get<DeviceRoute>(GetParam()), 30'000});
    ASSERT_EQ(gpu->scores(radii.r1), cpu->scores(radii.r1)) << seed;
    ASSERT_EQ(gpu->round(radii).labels, cpu->round(radii).labels) << seed;
    if (seed < 24) {
      ASSERT_EQ(recomputing(task, 5000)->round(radii).labels, cpu->round(radii).labels) << seed;
    }
  }
}

TEST_P(CudaEquivalence, RecomputedBalls) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    emulator::reset({.seed = seed});
    const Graph graph = random_graph(seed * 7 % 41, seed);
    const Radii radii = random_radii(seed);
    const Classes classes = make_classes(context_, graph);
    const JoinTask task{graph, classes, fraction(radii.reach())};
    const auto cpu = make_cpu_store(context_, task);
    const auto gpu =
        recomputing(task, seed % 2 == 0 ? 1000 : kNoPairLimit,
                    seed % 5 == 0 ? std::optional(10'000) : std::nullopt, seed % 3 == 1 ? 3 : 0);
    ASSERT_EQ(gpu->scores(radii.r1), cpu->scores(radii.r1)) << seed;
    ASSERT_EQ(gpu->round(radii).labels, cpu->round(radii).labels) << seed;
    if (seed % 6 != 0) continue;
    ASSERT_EQ(gpu->round({radii.r2, radii.r1}).labels, cpu->round({radii.r2, radii.r1}).labels)
        << seed;
  }
}

std::string route_name(const testing::TestParamInfo<CudaEquivalence::ParamType>& info) {
  return std::array{"Sparse", "Dense",
                    "Fused"}[static_cast<int>(std::get<DeviceRoute>(info.param))];
}

auto on(Hardware hardware) {
  return testing::Combine(
      testing::Values(hardware),
      testing::Values(DeviceRoute::kSparse, DeviceRoute::kDense, DeviceRoute::kFused));
}

INSTANTIATE_TEST_SUITE_P(Emulator, CudaEquivalence, on(Hardware::kEmulator), route_name);
INSTANTIATE_TEST_SUITE_P(Gpu, CudaEquivalence, on(Hardware::kGpu), route_name);

}  // namespace
}  // namespace mmcc::test
