// The device's rounding against the CPU's, whatever its limits, on the emulator.
#include "kernels/rounding.cuh"

#include <gtest/gtest.h>

#include "backend/cpu/cpu_store.hpp"
#include "backend/cuda/finish_rounding.hpp"
#include "emulator/emulator.hpp"
#include "rounding/round.hpp"
#include "support/graphs.hpp"

namespace mmcc::gpu {
namespace {

constexpr std::uint64_t kEndless = ~std::uint64_t{0};

struct RoundingRun {
  bool same_labels = false;
  int launches = 0;
  bool handed_over = false;
};

Balls upload_balls(const Stream& stream, const Rows<NearClass>& rows) {
  std::vector<std::uint32_t> ids;
  std::vector<std::uint32_t> differences;
  for (const NearClass near : rows.items) {
    ids.push_back(near.id);
    differences.push_back(near.difference);
  }
  return {stream.upload<std::uint64_t>(rows.offsets), stream.upload<std::uint32_t>(ids),
          stream.upload<std::uint32_t>(differences)};
}

// The balls reach further than the radii, as in a sweep.
RoundingRun round_on_device(const Graph& graph, Radii radii, const RoundingLimits& limits) {
  Context context({.threads = 1});
  const Classes classes = make_classes(context, graph);
  const auto cpu = make_cpu_store(context, {graph, classes, {9, 10}});
  const Stream stream;
  const auto member_offsets = stream.upload<std::uint64_t>(classes.members.offsets);
  const auto members = stream.upload<std::uint32_t>(classes.members.items);
  const auto sizes = stream.upload<std::uint32_t>(classes.sizes);
  const auto twin_differences = stream.upload<std::uint8_t>(classes.twin_differences);
  GraphView view{};
  view.vertex_count = graph.vertex_count();
  view.class_count = classes.count();
  view.member_offsets = member_offsets.data();
  view.members = members.data();
  view.sizes = sizes.data();
  view.twin_differences = twin_differences.data();
  view.exact_up_to = kAllExact;
  const Balls balls = upload_balls(stream, cpu->balls());

  RoundingRun run;
  const Centres centres = pick_centres(
      stream, view, balls, sum_scores(stream, view, balls, fraction(radii.r1)), fraction(radii.r1),
      fraction(radii.r2), [&] { ++run.launches; },
      [&](UnfinishedRounding& rest) {
        run.handed_over = true;
        finish_on_host(context, classes, radii)(rest);
      },
      limits);
  RoundingState state(classes, radii);
  std::ranges::fill(state.remaining, 0);
  std::ranges::copy(stream.download(centres.of_vertex), state.centres.begin());
  std::ranges::copy(stream.download(centres.scores), state.centre_scores.begin());
  run.same_labels = number_clusters(context, state) == cpu->round(radii).labels;
  return run;
}

Graph path_graph(Vertex count) {
  std::vector<Edge> edges;
  for (Vertex u = 1; u < count; ++u) edges.push_back({u - 1, u});
  return {count, edges, 1};
}

TEST(CudaRounding, ItMayStopAndHandOverAtAnyPoint) {
  int handed_over = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    emulator::reset({.seed = seed});
    Random random(seed);
    const Radii radii{.r1 = {1 + random.below(9), 10}, .r2 = {1 + random.below(9), 10}};
    const RoundingRun run = round_on_device(
        test::random_graph(1 + random.below(60), seed), radii,
        {.launch = 1 + random.below(40), .patience = seed % 4 == 0 ? kEndless : random.below(60)});
    ASSERT_TRUE(run.same_labels) << seed;
    handed_over += run.handed_over ? 1 : 0;
  }
  EXPECT_GT(handed_over, 10);
}

// One list of many large balls, which a budget that is checked between steps would let through.
TEST(CudaRounding, ALaunchEndsWithinOneBallOfItsBudget) {
  constexpr Vertex kVertices = 128;
  constexpr std::uint32_t kBudget = 8;
  emulator::reset({.multiprocessors = 1});
  const RoundingRun run = round_on_device(test::uniform_graph(kVertices, 0.8, 1),
                                          {.r1 = {7, 10}, .r2 = {7, 10}}, {kBudget, kEndless});
  EXPECT_TRUE(run.same_labels);
  // Every ball holds all the others, and is walked to rank its class and to remove it.
  constexpr std::uint32_t kTurnsPerWarp = 2 * kVertices * (kVertices - 1) / kBlockThreads;
  constexpr std::uint32_t kTurnsPerBall = 16;
  EXPECT_GE(run.launches, kTurnsPerWarp / (kBudget + kTurnsPerBall));
}

TEST(CudaRounding, LargeBallsAmongSmallOnesGetAWholeWarp) {
  std::vector<Edge> edges;
  Random random(1);
  for (Vertex u = 0; u < 60; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (random.below(2) == 0) edges.push_back({v, u});
    }
  }
  for (Vertex u = 60; u < 1260; u += 2) edges.push_back({u, u + 1});
  emulator::reset();
  EXPECT_TRUE(round_on_device({1260, edges, 1}, {.r1 = {7, 10}, .r2 = {6, 10}}, {}).same_labels);
}

TEST(CudaRounding, OnlyALongChainOfTiesGoesToTheHost) {
  emulator::reset();
  const RoundingRun chain = round_on_device(path_graph(6001), practical_radii(), {});
  EXPECT_TRUE(chain.same_labels);
  EXPECT_TRUE(chain.handed_over);
  EXPECT_EQ(chain.launches, 1);
  EXPECT_FALSE(round_on_device(path_graph(61), practical_radii(), {}).handed_over);
  EXPECT_FALSE(
      round_on_device(test::uniform_graph(2000, 0.002, 1), practical_radii(), {}).handed_over);
}

}  // namespace
}  // namespace mmcc::gpu
