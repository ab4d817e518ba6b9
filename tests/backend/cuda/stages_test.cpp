// The stages round the join against their twins on the CPU, and whole runs of the default method.
#include "backend/stages.hpp"

#include <gmock/gmock.h>

#include <set>

#include "backend/cuda/resident_stages.hpp"
#include "backend/cuda/stage_check.hpp"
#include "core/random.hpp"
#include "emulator/emulator.hpp"
#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "methods/best.hpp"
#include "mmcc/mmcc.hpp"
#include "search/lower_total.hpp"
#include "search/starts.hpp"
#include "support/graphs.hpp"

namespace mmcc::test {
namespace {

class CudaStages : public testing::Test {
 protected:
  static std::unique_ptr<Device> emulated() {
    return std::unique_ptr<Device>(mmcc_open_device(MMCC_VERSION));
  }

  CudaStages() {
    emulator::reset();
    device_ = emulated();
  }

  // Each call runs the emulator's threads in another order.
  void reshuffle() {
    ++runs_;
    emulator::reset({.seed = runs_, .multiprocessors = 1 + static_cast<int>(runs_ % 3)});
  }

  std::string compare(const Graph& graph) {
    reshuffle();
    const std::string different = compare_stages_with_cpu(context_, *device_, graph);
    return emulator::counters().live_objects == 0 ? different : "a leak";
  }

  // Checks where the device pauses, and where the work ends. Returns the length of the first queue.
  std::size_t expect_same_descent(const Graph& graph, const std::vector<Label>& labels,
                                  std::uint32_t few_moves) {
    reshuffle();
    const auto resident = upload(context_, graph, *device_);
    const Clustering start = make_clustering(context_, graph, labels);
    Partition twin(context_, start);
    const Pause pause =
        lower_total_until_pause(context_, graph, twin, start.max_disagreement, few_moves);
    const DeviceDescent paused =
        resident->lower_total({start.labels, start.disagreements, start.max_disagreement,
                               max_degree(graph), few_moves, [] { return false; }});
    EXPECT_EQ(compact_labels(paused.labels), twin.clustering(context_).labels);
    EXPECT_EQ(paused.disagreements, twin.clustering(context_).disagreements);
    EXPECT_EQ(paused.queue, pause.queue);
    for (Vertex u = 0; u < graph.vertex_count(); ++u) {
      if (std::ranges::count(pause.changed, twin.label(u)) == 0) continue;
      EXPECT_TRUE(std::ranges::binary_search(paused.changed, paused.labels[u])) << u;
    }
    Partition whole(context_, start);
    lower_total(context_, graph, whole);
    EXPECT_EQ(lower_total_on_device(context_, graph, *resident, start, few_moves)
                  .clustering(context_)
                  .labels,
              whole.clustering(context_).labels);
    return pause.queue.size();
  }

  static std::vector<Label> random_labels(const Graph& graph, Label clusters, std::uint64_t seed) {
    Random random(seed);
    std::vector<Label> labels(graph.vertex_count());
    for (Label& label : labels) label = random.below(clusters);
    return labels;
  }

  // Small cliques under rows on both sides of each width at which the device changes its method.
  static Graph cliques_under_hubs() {
    constexpr Vertex kBelow = 1100;
    std::vector<Edge> edges;
    for (Vertex u = 0; u < kBelow; ++u) {
      for (Vertex v = u - u % 3; v < u; ++v) edges.push_back({u, v});
    }
    Random random(1);
    std::vector<Vertex> order = singletons(kBelow);
    Vertex hub = kBelow;
    for (const Vertex degree : {64, 65, 300, 1024, 1025, 1060, 1100}) {
      random.shuffle(order);
      for (Vertex i = 0; i < degree; ++i) edges.push_back({hub, order[i]});
      ++hub;
    }
    return {hub, edges, 1};
  }

  Clustering best_on(Backend backend, const Graph& graph, ClusterOptions options = {},
                     std::function<bool(const Progress&)> on_progress = {}) {
    warnings_.clear();
    Context context({.threads = 1,
                     .backend = backend,
                     .on_progress = std::move(on_progress),
                     .on_warning = [&](std::string_view text) { warnings_.emplace_back(text); }},
                    std::chrono::milliseconds(0));
    Stages stages(context, graph, {.open = emulated, .min_wedges = 0});
    options.effort = Effort::kFast;
    return find_best(stages, options);
  }

  // No radii are swept on a graph without hubs, which keeps a run short.
  static Graph flat_graph() {
    return graph_of(generate_planted({.vertices = 4200, .clique_size = 4}));
  }

  Context context_{{.threads = 1}};
  std::unique_ptr<Device> device_;
  std::vector<std::string> warnings_;

 private:
  std::uint64_t runs_ = 0;
};

TEST_F(CudaStages, MatchOnEdgeCases) {
  for (const auto& [name, graph] : edge_case_graphs()) ASSERT_EQ(compare(graph), "") << name;
}

TEST_F(CudaStages, MatchOnRandomGraphs) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    ASSERT_EQ(compare(random_graph(2 + seed * 7 % 53, seed)), "") << seed;
  }
}

TEST_F(CudaStages, MatchOnLargerGraphs) {
  EXPECT_EQ(compare(graph_of(generate_planted({.vertices = 400}))), "");
  EXPECT_EQ(compare(graph_of(generate_rmat({.scale = 9, .edge_factor = 3}))), "");
  EXPECT_EQ(compare(cliques_under_hubs()), "");
  // Its votes for locality groups are so scattered that some share a tally.
  EXPECT_EQ(compare(uniform_graph(700, 0.015, 1)), "");
}

TEST_F(CudaStages, ClassesAreExactWhenHashesCollide) {
  // In a ring all degrees agree, so only the rows themselves show a collision.
  std::vector graphs{ring_lattice(9, 1), ring_lattice(7, 2), ring_lattice(60, 20), cliques({3, 3})};
  for (std::uint64_t seed = 0; seed < 20; ++seed) graphs.push_back(random_graph(4 + seed, seed));
  for (const Graph& graph : graphs) {
    const auto resident = upload(context_, graph, *device_);
    const Classes expected = make_classes(context_, graph);
    for (const std::uint64_t mask : {0, 3, 63}) {
      const DeviceClasses found =
          resident->classes({.max_degree = max_degree(graph), .first_hash_mask = mask});
      ASSERT_THAT(found.member_offsets, testing::ElementsAreArray(expected.members.offsets));
      ASSERT_THAT(found.members, testing::ElementsAreArray(expected.members.items));
      ASSERT_THAT(found.twin_differences, testing::ElementsAreArray(expected.twin_differences));
    }
  }
}

TEST_F(CudaStages, LoweringMatchesFromRandomStarts) {
  for (std::uint64_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Graph graph = random_graph(30, seed);
    expect_same_descent(graph, random_labels(graph, 1 + seed % 30, seed), seed % 4);
  }
}

TEST_F(CudaStages, LoweringMatchesOnLongRowsAndQueues) {
  std::size_t queued = 0;
  for (const Graph& graph :
       {cliques_under_hubs(), graph_of(generate_dense({.vertices = 150, .cliques = 2}))}) {
    for (const Label clusters : {Label{1}, Label{20}, graph.vertex_count()}) {
      queued += expect_same_descent(graph, random_labels(graph, clusters, 1), 0) != 0 ? 1 : 0;
    }
  }
  EXPECT_GE(queued, 2);
}

TEST_F(CudaStages, TheDefaultMethodGivesTheCpusLabels) {
  for (const Graph& graph : {flat_graph(), uniform_graph(14, 0.4, 3)}) {
    const ClusterOptions options{.start = random_labels(graph, 5, 1)};
    const Clustering expected = best_on(Backend::kCpu, graph, options);
    const Clustering found = best_on(Backend::kCuda, graph, options);
    EXPECT_EQ(found.backend, Backend::kCuda);
    EXPECT_EQ(found.labels, expected.labels);
    EXPECT_EQ(found.disagreements, expected.disagreements);
    EXPECT_EQ(found.lower_bound, expected.lower_bound);
  }
}

TEST_F(CudaStages, TheRoundingGivesTheCpusLabels) {
  const Graph graph = graph_of(generate_planted({.vertices = 300}));
  Context context({.threads = 1, .backend = Backend::kCuda});
  Stages stages(context, graph, {.open = emulated});
  const Classes classes = stages.classes();
  const Radii radii = practical_radii();
  EXPECT_EQ(stages.store({graph, classes, fraction(radii.reach())}, radii.r1)->round(radii).labels,
            cluster(graph, {.method = Method::kMetric}, {.backend = Backend::kCpu}).labels);
}

TEST_F(CudaStages, AllStagesShareOneUpload) {
  const Graph graph = uniform_graph(150, 0.9, 1);
  Context context({.threads = 1, .backend = Backend::kCuda});
  Stages stages(context, graph, {.open = emulated});
  const std::uint64_t adjacency = 2 * graph.edge_count() * sizeof(Vertex);
  EXPECT_GE(emulator::counters().bytes_uploaded, adjacency);
  const Classes classes = stages.classes();
  for (const Radii radii : {proven_radii(), practical_radii()}) {
    stages.store({graph, classes, fraction(radii.reach())}, radii.r1)->round(radii);
  }
  stages.lower_total(stages.evaluate(singletons(graph.vertex_count())));
  EXPECT_LT(emulator::counters().bytes_uploaded, adjacency * 3 / 2);
}

TEST_F(CudaStages, TheDefaultMethodUploadsTheGraphOnce) {
  const Graph graph = uniform_graph(50, 0.7, 1);
  std::set<std::string> seen;
  best_on(Backend::kCuda, graph, {}, [&](const Progress& now) {
    seen.emplace(now.stage);
    return true;
  });
  EXPECT_THAT(seen, testing::IsSupersetOf({"near pairs on the GPU", "lowering the total"}));
  const std::uint64_t adjacency = 2 * graph.edge_count() * sizeof(Vertex);
  EXPECT_GT(emulator::counters().bytes_uploaded, adjacency);
  EXPECT_LT(emulator::counters().bytes_uploaded, 2 * adjacency);
}

TEST_F(CudaStages, AStartThatIsOptimalAtOnceIsEvaluatedOnTheDevice) {
  const Graph graph(5, {}, 1);
  const Clustering found = best_on(Backend::kCuda, graph);
  EXPECT_TRUE(found.optimal());
  EXPECT_EQ(found.backend, Backend::kCuda);
  EXPECT_GT(emulator::counters().launches, 0);
  emulator::reset();
  EXPECT_EQ(best_on(Backend::kAuto, graph).backend, Backend::kCpu);
  EXPECT_EQ(emulator::counters().fallible_calls, 0);
}

TEST_F(CudaStages, LoweringCanBeStoppedAtEveryPoll) {
  const Graph graph = random_graph(40, 1);
  const Clustering start = make_clustering(context_, graph, random_labels(graph, 20, 1));
  const auto resident = upload(context_, graph, *device_);
  bool stopped = true;
  int stop_at = 0;
  for (; stopped; ++stop_at) {
    int polls = 0;
    Context context(
        {.threads = 1, .on_progress = [&](const Progress&) { return polls++ < stop_at; }},
        std::chrono::milliseconds(0));
    const Clustering found =
        lower_total_on_device(context, graph, *resident, start, 0).clustering(context_);
    ASSERT_EQ(found.disagreements, evaluate(graph, found.labels).disagreements);
    ASSERT_LE(found.max_disagreement, start.max_disagreement);
    ASSERT_EQ(found.total_disagreement == start.total_disagreement, stop_at == 0);
    stopped = polls > stop_at;
  }
  EXPECT_GT(stop_at, 3);
}

TEST_F(CudaStages, AFailureAtEachCallIsAnErrorOrLeavesTheRestToTheCpu) {
  const Graph graph = uniform_graph(8, 0.4, 5);
  const std::vector<Label> labels = random_labels(graph, 3, 1);
  const auto run_all = [&](Backend backend, std::optional<std::uint64_t> failing_call) {
    warnings_.clear();
    Context context({.threads = 1, .backend = backend, .on_warning = [&](std::string_view text) {
                       warnings_.emplace_back(text);
                     }});
    emulator::reset();
    Stages stages(context, graph, {.open = emulated, .min_wedges = 0});
    stages.classes();  // Under auto, this opens the device.
    const std::uint64_t before = emulator::counters().fallible_calls;
    if (failing_call) {
      emulator::fail_call(*failing_call, *failing_call % 2 == 0 ? emulator::Fault::kOutOfMemory
                                                                : emulator::Fault::kDeviceLost);
    }
    const Classes classes = stages.classes();
    const Partition lowered = stages.lower_total(stages.evaluate(labels));
    return std::tuple(std::pair(classes.members.items, lowered.clustering(context).labels),
                      stages.backend(), emulator::counters().fallible_calls - before);
  };
  const auto expected = std::get<0>(run_all(Backend::kCpu, {}));
  const std::uint64_t calls = std::get<2>(run_all(Backend::kCuda, {}));
  std::uint64_t refused = 0;
  for (std::uint64_t call = 0; call < calls; ++call) {
    try {
      ASSERT_EQ(std::get<0>(run_all(Backend::kCuda, call)), expected) << call;
    } catch (const ResourceError&) {
      ++refused;
    }
    ASSERT_EQ(emulator::counters().live_objects, 0) << call;
    // Auto checks the device first, which is slow in the emulator.
    if (call % (calls / 8 * 2) != 1) continue;
    const auto [found, backend, ignored] = run_all(Backend::kAuto, call);
    ASSERT_EQ(found, expected) << call;
    ASSERT_EQ(backend, Backend::kCpu) << call;
    ASSERT_THAT(warnings_, testing::ElementsAre(testing::HasSubstr("finishing on the CPU")));
  }
  EXPECT_GE(refused, calls / 2);
}

}  // namespace
}  // namespace mmcc::test
