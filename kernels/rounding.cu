// Rounds in parallel with the sequential result. With R = max(r1, r2), over unclustered classes:
//
//   1. best(v) is the class of the highest key in Ball(v, R).
//   2. u wins if it is best(v) for every v in Ball(u, R), and takes its r2-ball.
//   3. The scores that the taken vertices contributed to are lowered.
//   4. Whatever had one of those classes as its best goes through step 1 again.
//
// Keys only fall, so nothing that the sequential rule picks before a winner could touch its ball.
// Each step works on a list that the step before filled, a warp to a class, so a round costs only
// what changed. The loop runs on the device, and a short list is left to one block, whose barriers
// are far cheaper than the grid's.
#include "rounding.cuh"

#include <cooperative_groups.h>

namespace mmcc::gpu {
namespace {

enum Step : std::uint32_t { kRank, kContest, kRemove, kNotify, kSteps };

constexpr std::uint32_t kShortList = 8 * kBlockWarps;

// A launch ends after about this many ball entries or 16,384 rounds, so that a display's watchdog
// leaves it alone and the user can stop the run.
constexpr std::uint64_t kLaunchWork = std::uint64_t{1} << 30;
constexpr std::uint64_t kRoundWork = kLaunchWork >> 14;

struct WholeGrid {
  __device__ static std::uint32_t warp() {
    return blockIdx.x * kBlockWarps + threadIdx.x / kWarpLanes;
  }
  __device__ static std::uint32_t warps() { return gridDim.x * kBlockWarps; }
  __device__ static void sync() { cooperative_groups::this_grid().sync(); }
};

struct FirstBlock {
  __device__ static std::uint32_t warp() { return threadIdx.x / kWarpLanes; }
  __device__ static std::uint32_t warps() { return kBlockWarps; }
  __device__ static void sync() { __syncthreads(); }
};

struct RoundingLoop {
  GraphView graph;
  BallsView balls;
  std::int64_t full;  // scaled(r1)
  Fraction r2;
  Fraction reach;
  std::uint64_t mean_ball;
  std::int64_t* scores;
  std::uint32_t* remaining;  // Unclustered members: the last ones of the class.
  std::uint32_t* taken;      // Members clustered in this round.
  std::uint32_t* best;       // kNone once the class is gone.
  std::uint32_t* lists;      // For each step, room for every class.
  std::uint32_t* listed;     // For each step and class, whether it is on the list.
  std::uint32_t* lengths;
  std::uint64_t* work;
  std::uint32_t* centres;
  std::int64_t* centre_scores;

  __device__ void operator()() const {
    while (goes_on()) {
      if (lengths[kRank] > kShortList) {
        run_round<WholeGrid>();
        continue;
      }
      // Every block must have read the length before the first block changes it.
      WholeGrid::sync();
      if (blockIdx.x == 0) {
        while (goes_on() && lengths[kRank] <= kShortList) run_round<FirstBlock>();
      }
      WholeGrid::sync();
    }
  }

  __device__ bool goes_on() const { return lengths[kRank] != 0 && *work < kLaunchWork; }

  template <typename Team>
  __device__ void run_round() const {
    run_step<Team, kRank>();
    run_step<Team, kContest>();
    run_step<Team, kRemove>();
    run_step<Team, kNotify>();
  }

  // A step reads its own list, fills the next one and empties the one before.
  template <typename Team, Step kStep>
  __device__ void run_step() const {
    const std::uint32_t length = lengths[kStep];
    if (Team::warp() == 0 && lane_id() == 0) {
      lengths[(kStep + kSteps - 1) % kSteps] = 0;
      if (kStep == kNotify) *work += kRoundWork + length * mean_ball;
    }
    for (std::uint32_t i = Team::warp(); i < length; i += Team::warps()) {
      const std::uint32_t x = lists[slot(kStep, i)];
      if (lane_id() == 0) listed[slot(kStep, x)] = 0;
      if constexpr (kStep == kRank) rank(x);
      if constexpr (kStep == kContest) contest(x);
      if constexpr (kStep == kRemove) remove(x);
      if constexpr (kStep == kNotify) notify(x);
    }
    Team::sync();
  }

  __device__ std::uint64_t slot(Step step, std::uint32_t i) const {
    return std::uint64_t{step} * graph.class_count + i;
  }

  __device__ void push(Step step, std::uint32_t x) const {
    if (atomicExch(listed + slot(step, x), 1U) == 0)
      lists[slot(step, atomicAdd(lengths + step, 1U))] = x;
  }

  __device__ const std::uint32_t* unclustered(std::uint32_t x) const {
    return graph.members + graph.member_offsets[x + 1] - remaining[x];
  }

  // The lanes share out the other classes within R of x.
  template <typename Visit>
  __device__ void for_each_near(std::uint32_t x, Visit visit) const {
    for (std::uint64_t at = balls.offsets[x] + lane_id(); at < balls.offsets[x + 1];
         at += kWarpLanes) {
      const std::uint32_t y = balls.ids[at];
      const Fraction distance = graph.distance(x, y, balls.differences[at]);
      if (within(distance, reach)) visit(y, distance);
    }
  }

  __device__ void rank(std::uint32_t x) const {
    std::uint32_t top = x;
    Key key{scores[x], *unclustered(x)};
    const auto offer = [&](std::uint32_t y, Key other) {
      if (!outranks(other, key)) return;
      top = y;
      key = other;
    };
    for_each_near(x, [&](std::uint32_t y, Fraction) {
      if (remaining[y] != 0) offer(y, {scores[y], *unclustered(y)});
    });
    // The lanes agree on the highest key.
    if (__any_sync(kAllLanes, top != x) != 0) {
      for (std::uint32_t step = kWarpLanes / 2; step != 0; step /= 2) {
        const std::uint32_t y = __shfl_xor_sync(kAllLanes, top, step);
        offer(y, {scores[y], *unclustered(y)});
      }
    }
    if (lane_id() != 0) return;
    best[x] = top;
    push(kContest, top);
  }

  // Losers read only best[], which no winner writes, and winners' balls are disjoint.
  __device__ void contest(std::uint32_t x) const {
    if (best[x] != x) return;
    bool beaten = false;
    bool has_company = false;
    for_each_near(x, [&](std::uint32_t y, Fraction) {
      has_company = has_company || best[y] == x;
      beaten = beaten || (best[y] != x && best[y] != kNone);
    });
    if (__any_sync(kAllLanes, beaten) != 0) return;
    const bool alone = __any_sync(kAllLanes, has_company) == 0;

    const std::uint32_t* members = unclustered(x);
    const std::uint32_t centre = members[0];
    const std::int64_t score = scores[x];
    const bool together = within(graph.twin_distance(x), r2);
    const std::int64_t twin_gain = gain(full, graph.twin_distance(x));
    // Twins too far apart to share a cluster go one in each round, unless nothing else is near.
    const std::uint32_t count = together || alone ? remaining[x] : 1;
    for (std::uint32_t i = lane_id(); i < count; i += kWarpLanes) {
      centres[members[i]] = together ? centre : members[i];
      centre_scores[members[i]] = score - i * twin_gain;
    }
    __syncwarp();
    if (lane_id() == 0) {
      scores[x] = score - count * twin_gain;
      take(x, count);
    }
    if (!alone) take_ball(x, centre);
  }

  // Each lane finds a class and labels its first member; the warp shares out any further members.
  __device__ void take_ball(std::uint32_t x, std::uint32_t centre) const {
    for (std::uint64_t base = balls.offsets[x]; base < balls.offsets[x + 1]; base += kWarpLanes) {
      const std::uint64_t at = base + lane_id();
      std::uint32_t y = 0;
      std::uint32_t count = 0;
      if (at < balls.offsets[x + 1]) {
        y = balls.ids[at];
        if (within(graph.distance(x, y, balls.differences[at]), r2)) count = remaining[y];
      }
      if (count != 0) {
        centres[*unclustered(y)] = centre;
        take(y, count);
      }
      for (std::uint32_t heavy = __ballot_sync(kAllLanes, count > 1); heavy != 0;
           heavy &= heavy - 1) {
        const int lane = __popc((heavy & -heavy) - 1);
        const std::uint32_t* end =
            graph.members + graph.member_offsets[__shfl_sync(kAllLanes, y, lane) + 1];
        const std::uint32_t further = __shfl_sync(kAllLanes, count, lane) - 1;
        for (std::uint32_t i = lane_id(); i < further; i += kWarpLanes)
          centres[*(end - 1 - i)] = centre;
      }
    }
  }

  __device__ void take(std::uint32_t x, std::uint32_t count) const {
    remaining[x] -= count;
    taken[x] = count;
    push(kRemove, x);
  }

  __device__ void remove(std::uint32_t x) const {
    for_each_near(x, [&](std::uint32_t y, Fraction distance) {
      if (remaining[y] == 0) return;
      atomic_add(scores + y, -gain(full, distance) * taken[x]);
      push(kNotify, y);
    });
    if (lane_id() != 0) return;
    if (remaining[x] == 0) {
      best[x] = kNone;
    } else {
      push(kNotify, x);
    }
  }

  __device__ void notify(std::uint32_t x) const {
    if (lane_id() == 0) push(kRank, x);
    for_each_near(x, [&](std::uint32_t y, Fraction) {
      if (best[y] == x) push(kRank, y);
    });
  }
};

// Every class starts on the first list.
struct StartRounding {
  GraphView graph;
  std::uint32_t* remaining;
  std::uint32_t* lists;
  std::uint32_t* lengths;

  __device__ void operator()(std::uint64_t index) const {
    const auto x = static_cast<std::uint32_t>(index);
    remaining[x] = graph.weight(x);
    lists[x] = x;
    if (x == 0) lengths[kRank] = graph.class_count;
  }
};

}  // namespace

Centres pick_centres(const Stream& stream, const GraphView& graph, const Balls& balls,
                     Buffer<std::int64_t> scores, Fraction r1, Fraction r2,
                     const std::function<void()>& poll) {
  const TraceRange trace("mmcc: rounding");
  const std::uint64_t count = graph.class_count;
  Centres centres{Buffer<std::uint32_t>(graph.vertex_count),
                  Buffer<std::int64_t>(graph.vertex_count)};
  const Buffer<std::uint32_t> remaining(count);
  const Buffer<std::uint32_t> taken(count);
  const Buffer<std::uint32_t> best(count);
  const Buffer<std::uint32_t> lists(kSteps * count);
  const auto listed = stream.zeros<std::uint32_t>(kSteps * count);
  const auto lengths = stream.zeros<std::uint32_t>(kSteps);
  for_each_index(stream, count,
                 StartRounding{graph, remaining.data(), lists.data(), lengths.data()});
  while (stream.read(lengths.data() + kRank) != 0) {
    poll();
    const auto work = stream.zeros<std::uint64_t>(1);
    const RoundingLoop loop{.graph = graph,
                            .balls = balls.view(),
                            .full = scaled(r1),
                            .r2 = r2,
                            .reach = within(r1, r2) ? r2 : r1,
                            .mean_ball = balls.ids.size() / count + 1,
                            .scores = scores.data(),
                            .remaining = remaining.data(),
                            .taken = taken.data(),
                            .best = best.data(),
                            .lists = lists.data(),
                            .listed = listed.data(),
                            .lengths = lengths.data(),
                            .work = work.data(),
                            .centres = centres.of_vertex.data(),
                            .centre_scores = centres.scores.data()};
    launch(stream, count * kWarpLanes, loop, /*cooperative=*/true);
    stream.wait();
  }
  return centres;
}

}  // namespace mmcc::gpu
