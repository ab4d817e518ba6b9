// Runs the rounds of rounding_steps.cuh in a loop on the device, and keeps a clock on them.
//
// The clock counts turns. In a turn, a warp reads one ball entry for each lane, and a step takes as
// many as its slowest warp. A warp starts no further ball once the launch's turns are used up, so a
// launch overruns them by one ball at most; the next launch does what the step has left.
//
// A chain of ties yields one cluster in each round, which the host cuts far faster. So the device
// gets about as long as the host would need for the whole job, and then the host finishes. Wide
// rounds end long before that.
#include "rounding.cuh"

#include <cooperative_groups.h>

#include <limits>

#include "entries.cuh"
#include "rounding_steps.cuh"

namespace mmcc::gpu {
namespace {

// Estimates from published latencies, not from a measurement. A turn is a few dependent loads; a
// barrier across the grid takes as long as this many, and in one the host gets through this many
// classes or ball entries.
constexpr std::uint32_t kTurnsPerBarrier = 2;
constexpr std::uint64_t kHostItemsPerTurn = 256;

// Enough for about a hundred narrow rounds, however small the graph.
constexpr std::uint64_t kLeastPatience = 2048;

// The grid and its teams are sized to give a lane this many ball entries in a step.
constexpr std::uint32_t kEntriesPerLane = 8;

// A ball that would take its team more turns gets the whole warp.
constexpr std::uint32_t kMaxTeamTurns = 2 * kEntriesPerLane;

struct RoundingProgress {
  std::uint32_t lengths[kRoundSteps];
  std::uint32_t clocks[kRoundSteps];  // When the step's slowest warp last finished it.
  std::uint32_t step;                 // Where the launch stopped, and when.
  std::uint32_t clock;
};

struct RoundingLoop {
  RoundSteps steps;
  RoundingProgress* progress;
  std::uint32_t first_step;
  std::uint32_t least_shift;  // A team has at least 2 to this power of lanes.
  std::uint32_t deadline;
  std::uint32_t patience;  // No round starts after it.

  // Every thread reads the same lengths and clocks after a barrier, so all leave together.
  __device__ void operator()() const {
    const bool first_thread = blockIdx.x == 0 && threadIdx.x == 0;
    std::uint32_t clock = 0;
    std::uint32_t step = first_step;
    for (;; step = (step + 1) % kRoundSteps, clock += kTurnsPerBarrier) {
      // A step reads its own list, fills the next one and empties the one before.
      const std::uint32_t length = steps.lengths[step];
      if (step == kRank && (length == 0 || clock >= patience)) break;
      if (first_thread) steps.lengths[(step + kRoundSteps - 1) % kRoundSteps] = 0;
      const std::uint32_t own_clock = run_share(step, length, clock);
      if (own_clock != clock && lane_id() == 0) atomicMax(progress->clocks + step, own_clock);
      cooperative_groups::this_grid().sync();
      if (progress->clocks[step] > clock) clock = progress->clocks[step];
      if (clock >= deadline) break;
    }
    if (!first_thread) return;
    progress->step = step;
    progress->clock = clock;
  }

  // This warp's share of a step. Returns its clock afterwards.
  __device__ std::uint32_t run_share(std::uint32_t step, std::uint32_t length,
                                     std::uint32_t clock) const {
    const std::uint32_t threads = gridDim.x * kBlockThreads;
    // A short list leaves lanes idle, so its teams are wider.
    std::uint32_t shift = least_shift;
    while ((1U << shift) < kWarpLanes && length <= threads >> (shift + 1)) ++shift;
    const std::uint32_t thread = blockIdx.x * kBlockThreads + threadIdx.x;
    const bool leads = BallTeam{1U << shift}.place() == 0;
    for (std::uint32_t base = (thread - lane_id()) >> shift; base < length && clock < deadline;
         base += threads >> shift) {
      const std::uint32_t i = base + (lane_id() >> shift);
      const std::uint32_t x = leads && i < length ? steps.lists[steps.slot(step, i)] : kNone;
      const bool due = x != kNone && steps.listed[steps.slot(step, x)] != 0;
      clock = run_batch(step, 1U << shift, due ? x : kNone, clock);
    }
    return clock;
  }

  // The leader of each team brings a class. The small balls go side by side, then each large one.
  __device__ std::uint32_t run_batch(std::uint32_t step, std::uint32_t width, std::uint32_t x,
                                     std::uint32_t clock) const {
    const std::uint64_t* offsets = steps.balls.offsets;
    const std::uint32_t large =
        __ballot_sync(kAllLanes, x != kNone && offsets[x + 1] - offsets[x] > kMaxTeamTurns * width);
    for (std::uint32_t left = __ballot_sync(kAllLanes, x != kNone);
         left != 0 && clock < deadline;) {
      const std::uint32_t small = left & ~large;
      const std::uint32_t chosen = small != 0 ? small : 1U << first_lane(left);
      const bool is_chosen = (chosen >> lane_id() & 1) != 0;
      if (is_chosen) steps.listed[steps.slot(step, x)] = 0;
      BallTeam team{small != 0 ? width : kWarpLanes};
      const std::uint32_t source = small != 0 ? team.leader() : first_lane(left);
      steps.run(step, team, __shfl_sync(kAllLanes, is_chosen ? x : kNone, source));
      clock += 1 + team.turns;
      left &= ~chosen;
    }
    return clock;
  }
};

// Every class starts on the first list.
struct StartRounding {
  RoundSteps steps;

  __device__ void operator()(std::uint64_t index) const {
    const auto x = static_cast<std::uint32_t>(index);
    steps.remaining[x] = steps.graph.weight(x);
    steps.firsts[x] = steps.graph.members[steps.graph.member_offsets[x]];
    steps.lists[steps.slot(kRank, x)] = x;
    steps.listed[steps.slot(kRank, x)] = 1;
    if (x == 0) steps.lengths[kRank] = steps.graph.class_count;
  }
};

// Gives a centre to the members that went with the last of their class, and kNone to those left.
struct SpreadCentres {
  RoundSteps steps;

  __device__ void operator()(std::uint32_t x, std::uint64_t entry) const {
    if (x == kNone) return;
    const GraphView& graph = steps.graph;
    const auto from_end = static_cast<std::uint32_t>(graph.member_offsets[x + 1] - entry);
    const bool gone = steps.remaining[x] == 0;
    if (from_end > (gone ? steps.taken[x] : steps.remaining[x])) return;
    const std::uint32_t u = graph.members[entry];
    std::uint32_t centre = gone ? steps.joined[x] : kNone;
    std::int64_t score = steps.scores[x];
    if (gone && centre == kNone) {
      centre = u;
      score -= (steps.taken[x] - from_end) * gain(steps.full, graph.twin_distance(x));
    }
    steps.centres[u] = centre;
    steps.centre_scores[u] = score;
  }
};

std::uint64_t default_patience(std::uint64_t classes, std::uint64_t entries,
                               std::uint64_t host_bytes) {
  // The host must have room for the balls, and as much again for the rest.
  if (2 * entries * sizeof(std::uint64_t) > host_bytes)
    return std::numeric_limits<std::uint64_t>::max();
  return kLeastPatience + (classes + entries) / kHostItemsPerTurn;
}

// Returns whether every class is clustered. If not, the device stopped between two rounds.
bool run_rounds(const Stream& stream, const RoundSteps& steps, RoundingProgress* progress,
                std::uint64_t entries, const std::function<void()>& poll,
                const RoundingLimits& limits) {
  const std::uint64_t classes = steps.graph.class_count;
  std::uint32_t least_shift = 0;
  while ((1U << least_shift) < kWarpLanes && (classes * kEntriesPerLane << least_shift) < entries)
    ++least_shift;
  std::uint64_t patience =
      limits.patience.value_or(default_patience(classes, entries, limits.host_bytes));
  for (RoundingProgress seen{};;) {
    poll();
    stream.fill_bytes(&progress->clocks[0], kRoundSteps, 0);
    const auto patience_now = static_cast<std::uint32_t>(std::min<std::uint64_t>(patience, kNone));
    launch(stream, (classes + entries) / kEntriesPerLane + 1,
           RoundingLoop{steps, progress, seen.step, least_shift, limits.launch, patience_now},
           /*cooperative=*/true);
    seen = stream.read(progress);
    patience -= std::min<std::uint64_t>(patience, seen.clock);
    if (seen.step == kRank && (seen.lengths[kRank] == 0 || patience == 0))
      return seen.lengths[kRank] == 0;
  }
}

}  // namespace

Centres pick_centres(const Stream& stream, const GraphView& graph, const Balls& balls,
                     Buffer<std::int64_t> scores, Fraction r1, Fraction r2,
                     const std::function<void()>& poll, const FinishRounding& finish,
                     const RoundingLimits& limits) {
  const TraceRange trace("mmcc: rounding");
  const std::uint64_t count = graph.class_count;
  Centres centres{stream.allocate<std::uint32_t>(graph.vertex_count),
                  stream.allocate<std::int64_t>(graph.vertex_count)};
  if (count == 0) return centres;
  const auto remaining = stream.allocate<std::uint32_t>(count);
  const auto firsts = stream.allocate<std::uint32_t>(count);
  const auto taken = stream.allocate<std::uint32_t>(count);
  const auto joined = stream.allocate<std::uint32_t>(count);
  const auto best = stream.allocate<std::uint32_t>(count);
  const auto lists = stream.allocate<std::uint32_t>(kRoundSteps * count);
  const auto listed = stream.zeros<std::uint32_t>(kRoundSteps * count);
  const auto progress = stream.zeros<RoundingProgress>(1);
  const RoundSteps steps{.graph = graph,
                         .balls = balls.view(),
                         .full = scaled(r1),
                         .r2 = r2,
                         .reach = within(r1, r2) ? r2 : r1,
                         .scores = scores.data(),
                         .remaining = remaining.data(),
                         .firsts = firsts.data(),
                         .taken = taken.data(),
                         .joined = joined.data(),
                         .best = best.data(),
                         .lists = lists.data(),
                         .listed = listed.data(),
                         .lengths = progress.data()->lengths,
                         .centres = centres.of_vertex.data(),
                         .centre_scores = centres.scores.data()};
  for_each_index(stream, count, StartRounding{steps});
  const bool finished = run_rounds(stream, steps, progress.data(), balls.ids.size(), poll, limits);
  for_each_entry(stream, graph.member_offsets, graph.class_count, graph.vertex_count,
                 SpreadCentres{steps});
  if (finished) return centres;

  UnfinishedRounding rest;
  std::tie(rest.balls.offsets, rest.balls.ids, rest.balls.differences, rest.scores, rest.remaining,
           rest.centres, rest.centre_scores) =
      stream.download_all(balls.offsets, balls.ids, balls.differences, scores, remaining,
                          centres.of_vertex, centres.scores);
  finish(rest);
  stream.copy(steps.centres, rest.centres.data(), graph.vertex_count, cudaMemcpyHostToDevice);
  stream.copy(steps.centre_scores, rest.centre_scores.data(), graph.vertex_count,
              cudaMemcpyHostToDevice);
  return centres;
}

}  // namespace mmcc::gpu
