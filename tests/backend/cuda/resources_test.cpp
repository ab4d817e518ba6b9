// What the back end does when the device is missing, small or failing, and what a run costs it.
#include <dlfcn.h>
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>
#include <thread>

#include "backend/cuda/self_check.hpp"
#include "backend/stages.hpp"
#include "core/memory_plan.hpp"
#include "emulator/emulator.hpp"
#include "mmcc/mmcc.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

using emulator::Fault;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::unique_ptr<Device> open_emulated() {
  return std::unique_ptr<Device>(mmcc_open_device(MMCC_VERSION));
}

class CudaResources : public testing::Test {
 protected:
  CudaResources() { emulator::reset(); }

  Clustering on_device(const Graph& graph, const DeviceTuning& tuning) {
    Context context({.threads = 1});
    const Classes classes = make_classes(context, graph);
    return make_device_store(context, {graph, classes, {7, 10}}, {7, 10}, *open_emulated(), tuning)
        ->round(practical_radii());
  }

  Clustering on_auto(const Graph& graph, double min_wedges = 0) {
    Context context(
        {.threads = 1, .on_warning = [&](std::string_view text) { warnings_ += text; }});
    const Classes classes = make_classes(context, graph);
    return Stages(context, graph,
                  {.open = open_emulated, .min_wedges = min_wedges, .trusts = passes_self_check})
        .store({graph, classes, {7, 10}}, {7, 10})
        ->round(practical_radii());
  }

  static std::vector<Label> on_cpu(const Graph& graph) {
    return cluster(graph, {.method = Method::kMetric}, {.threads = 1, .backend = Backend::kCpu})
        .labels;
  }

  std::string warnings_;
};

TEST_F(CudaResources, AFailureAtEachCallGivesTheRightLabelsOrACleanError) {
  const Graph graph = uniform_graph(12, 0.4, 5);
  const std::vector<Label> expected = on_cpu(graph);
  for (const DeviceRoute route : {DeviceRoute::kSparse, DeviceRoute::kDense, DeviceRoute::kFused}) {
    emulator::reset();
    on_device(graph, {route});
    const std::uint64_t calls = emulator::counters().fallible_calls;
    int recovered = 0;
    int refused = 0;
    for (const Fault fault :
         {Fault::kOutOfMemory, Fault::kInsufficientResources, Fault::kDeviceLost}) {
      for (std::uint64_t call = 0; call < calls; ++call) {
        emulator::reset();
        emulator::fail_call(call, fault);
        try {
          ASSERT_EQ(on_device(graph, {route}).labels, expected) << call;
          ++recovered;
        } catch (const ResourceError&) {
          ++refused;
        }
        ASSERT_EQ(emulator::counters().live_objects, 0) << call;
      }
    }
    EXPECT_GT(recovered, 3);
    EXPECT_GE(refused, calls);
  }
}

TEST_F(CudaResources, ARefusedBlockIsHalvedEvenWithinOneRow) {
  const Graph graph = random_graph(24, 8);
  Context context;
  const Classes classes = make_classes(context, graph);
  // Enough for any one pair, and far too little for the row of the largest class.
  emulator::reset({.max_products = classes.sizes.back()});
  EXPECT_EQ(on_device(graph, {DeviceRoute::kSparse}).labels, on_cpu(graph));
  EXPECT_GT(emulator::counters().spgemm_products, classes.count());
}

TEST_F(CudaResources, AProductThatSilentlyComesBackEmptyIsHalved) {
  const Graph graph = uniform_graph(40, 0.3, 1);
  emulator::reset({.max_sound_products = 200});
  EXPECT_EQ(on_device(graph, {DeviceRoute::kSparse}).labels, on_cpu(graph));
}

TEST_F(CudaResources, EveryKindOfDeviceMemoryWillDo) {
  const Graph graph = random_graph(40, 1);
  for (const bool pools : {true, false}) {
    emulator::reset({.memory_pools = pools, .integrated = !pools});
    EXPECT_EQ(on_device(graph, {}).labels, on_cpu(graph));
    EXPECT_EQ(emulator::counters().unpooled_allocations == 0, pools);
    EXPECT_EQ(emulator::counters().pageable_copies, 0);
    EXPECT_EQ(emulator::counters().live_objects, 0);
  }
}

TEST_F(CudaResources, RanksTakeTheDevicesInTurnOnWhateverThread) {
  const Graph graph = random_graph(10, 1);
  Context context({.threads = 1});
  for (unsigned place = 0; place < 5; ++place) {
    emulator::reset({.devices = 3});
    std::unique_ptr<Device> device;
    std::thread([&] { device.reset(mmcc_open_device(MMCC_VERSION, place)); }).join();
    upload(context, graph, *device);
    EXPECT_EQ(emulator::counters().last_stream_device, place % 3);
  }
}

TEST_F(CudaResources, BlocksFitTheFreeMemory) {
  const Graph graph = uniform_graph(200, 0.1, 1);
  for (const DeviceRoute route : {DeviceRoute::kSparse, DeviceRoute::kDense}) {
    emulator::reset({.memory = 400'000});
    EXPECT_EQ(on_device(graph, {route}).labels, on_cpu(graph));
    EXPECT_GT(emulator::counters().spgemm_products + emulator::counters().gemm_calls, 4);
  }
  emulator::reset({.memory = 20'000});
  EXPECT_THROW(on_device(graph, {}), ResourceError);
}

TEST_F(CudaResources, PairsThatDoNotFitAreRecomputedOnTheDevice) {
  const Graph graph = uniform_graph(200, 0.6, 1);
  const auto expect_recomputed = [&](std::optional<std::uint64_t> limit) {
    warnings_.clear();
    Context context({.threads = 1,
                     .backend = Backend::kCuda,
                     .memory_limit = limit,
                     .on_warning = [&](std::string_view text) { warnings_ += text; }});
    const Classes classes = make_classes(context, graph);
    const Clustering clustering = Stages(context, graph, {open_emulated})
                                      .store({graph, classes, {7, 10}}, {7, 10})
                                      ->round(practical_radii());
    EXPECT_EQ(clustering.labels, on_cpu(graph));
    EXPECT_EQ(clustering.backend, Backend::kCuda);
    EXPECT_THAT(warnings_, HasSubstr("recomputing"));
    EXPECT_EQ(emulator::counters().live_objects, 0);
  };
  expect_recomputed(fixed_memory(1) + rounding_memory(graph, 1) + 100'000);
  emulator::reset({.memory = 500'000});
  expect_recomputed(std::nullopt);
}

TEST_F(CudaResources, AFailureWhileRecomputingGivesTheRightLabelsOrACleanError) {
  const Graph graph = ring_lattice(8, 1);
  const std::vector<Label> expected = on_cpu(graph);
  Context context({.threads = 1});
  const Classes classes = make_classes(context, graph);
  const JoinTask task{graph, classes, {7, 10}};
  const auto recompute = [&] {
    return make_recomputing_store(
               context, task,
               make_device_search(context, task, *open_emulated(),
                                  {.route = DeviceRoute::kSparse, .min_batch = 0}))
        ->round(practical_radii())
        .labels;
  };
  ASSERT_EQ(recompute(), expected);
  const std::uint64_t calls = emulator::counters().fallible_calls;
  for (std::uint64_t call = 0; call < calls; ++call) {
    emulator::reset();
    emulator::fail_call(call, Fault::kOutOfMemory);
    try {
      ASSERT_EQ(recompute(), expected) << call;
    } catch (const ResourceError& error) {
      EXPECT_THAT(error.what(), HasSubstr("the GPU failed")) << call;
    }
    ASSERT_EQ(emulator::counters().live_objects, 0) << call;
  }
}

TEST_F(CudaResources, TheRouteFollowsThePredictedWork) {
  on_device(uniform_graph(100, 0.5, 1), {});
  EXPECT_EQ(emulator::counters().spgemm_products, 0);
  emulator::reset();
  on_device(ring_lattice(1000, 1), {});
  EXPECT_EQ(emulator::counters().gemm_calls, 0);
}

TEST_F(CudaResources, LaunchesDoNotGrowWithTheRounds) {
  std::vector<std::uint64_t> launches;
  for (const Vertex n : {20, 200}) {
    const Graph graph = ring_lattice(n, 2);
    Context context;
    const Classes classes = make_classes(context, graph);
    const auto store =
        make_device_store(context, {graph, classes, {7, 10}}, {7, 10}, *open_emulated());
    const emulator::Counters before = emulator::counters();
    EXPECT_EQ(store->round(practical_radii()).labels, on_cpu(graph));
    const emulator::Counters after = emulator::counters();
    launches.push_back(after.launches + after.synchronisations - before.launches -
                       before.synchronisations);
  }
  EXPECT_EQ(launches[0], launches[1]);
}

TEST_F(CudaResources, TheAdjacencyIsUploadedOnce) {
  const Graph graph = uniform_graph(100, 0.4, 1);
  on_device(graph, {DeviceRoute::kDense, 20'000});
  const std::uint64_t adjacency = 2 * graph.edge_count() * sizeof(Vertex);
  EXPECT_GT(emulator::counters().gemm_calls, 4);
  EXPECT_LT(emulator::counters().bytes_uploaded, adjacency + 26 * graph.vertex_count());
}

TEST_F(CudaResources, SaysWhyThereIsNoUsableDevice) {
  const auto expect_reason = [](const emulator::Machine& machine, const char* reason) {
    emulator::reset(machine);
    EXPECT_THAT(open_emulated, ThrowsMessage<ResourceError>(HasSubstr(reason)));
  };
  expect_reason({.driver_version = 0}, "no NVIDIA driver");
  expect_reason({.driver_version = 11040}, "too old: it supports CUDA 11.4");
  expect_reason({.devices = 0}, "no CUDA device");
  expect_reason({.architecture_supported = false}, "architecture");
  expect_reason({.cooperative_launch = false}, "cooperative");
  EXPECT_THAT([] { mmcc_open_device("0.0.0"); }, ThrowsMessage<ResourceError>(HasSubstr("0.0.0")));
}

TEST_F(CudaResources, AutoTakesTheDeviceOnlyForALargeJob) {
  const Graph graph = random_graph(40, 1);
  EXPECT_EQ(on_auto(graph, DevicePolicy{}.min_wedges).backend, Backend::kCpu);
  EXPECT_EQ(emulator::counters().fallible_calls, 0);
  EXPECT_EQ(on_auto(graph).backend, Backend::kCuda);
  emulator::reset({.devices = 0});
  EXPECT_EQ(on_auto(graph).backend, Backend::kCpu);
  EXPECT_EQ(warnings_, "");
}

TEST_F(CudaResources, AutoFinishesOnTheCpuWhenTheDeviceIsLost) {
  const Graph graph = random_graph(40, 1);
  on_auto(graph);
  const std::uint64_t calls = emulator::counters().fallible_calls;
  // In the self-check, while finding pairs, and while rounding.
  for (const std::uint64_t call : {calls / 4, calls - 60, calls - 1}) {
    warnings_.clear();
    emulator::reset();
    emulator::fail_call(call, Fault::kDeviceLost);
    const Clustering clustering = on_auto(graph);
    EXPECT_EQ(clustering.labels, on_cpu(graph));
    EXPECT_EQ(clustering.backend, Backend::kCpu);
    EXPECT_THAT(warnings_, HasSubstr("finishing on the CPU"));
    EXPECT_EQ(emulator::counters().live_objects, 0);
  }
}

TEST_F(CudaResources, TheDoctorsChecksPass) {
  const std::vector<CheckResult> results = check_device(Context({.threads = 1}), *open_emulated());
  // For each graph: the stages round the join, and each route in one block and in several.
  EXPECT_EQ(results.size(), 5 * (1 + 3 * 2));
  for (const auto& [name, failure] : results) EXPECT_EQ(failure, "") << name;
}

#if MMCC_WITH_CUDA
// The program looks for a driver before it loads the module, so without one only this reaches it.
TEST_F(CudaResources, TheCompiledModuleLoadsAndAnswers) {
  void* module = dlopen(MMCC_PROGRAM_DIR "/../lib/libmmcc_cuda.so", RTLD_NOW | RTLD_LOCAL);
  ASSERT_NE(module, nullptr) << dlerror();
  const auto entry =
      reinterpret_cast<decltype(&mmcc_open_device)>(dlsym(module, "mmcc_open_device"));
  ASSERT_NE(entry, nullptr);
  try {
    EXPECT_GT(std::unique_ptr<Device>(entry(MMCC_VERSION, 0))->facts().multiprocessors, 0);
  } catch (const ResourceError& error) {
    EXPECT_THAT(error.what(), testing::ContainsRegex("driver|device|architecture"));
  }
}

// The module registers each kernel by its name. See kernels/primitives.cu for the reason.
TEST_F(CudaResources, TheCompiledModuleHoldsNoMergeSort) {
  std::ostringstream bytes;
  bytes << std::ifstream(MMCC_PROGRAM_DIR "/../lib/libmmcc_cuda.so", std::ios::binary).rdbuf();
  EXPECT_NE(bytes.view().find("DeviceRadixSort"), std::string_view::npos);
  EXPECT_EQ(bytes.view().find("MergeSort"), std::string_view::npos);
}
#endif

}  // namespace
}  // namespace mmcc::test
