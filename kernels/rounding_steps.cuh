// One round of the parallel rounding, which gives the sequential result. With R = max(r1, r2), over
// unclustered classes:
//
//   1. best(v) is the class of the highest key in Ball(v, R).
//   2. u wins if it is best(v) for every v in Ball(u, R), and takes its r2-ball.
//   3. The scores that the taken vertices contributed to are lowered.
//   4. Whatever had one of those classes as its best goes through step 1 again.
//
// Keys only fall, so nothing that the sequential rule picks before a winner could touch its ball.
// Each step works on a list that the step before filled, so a round costs only what changed.
#pragma once

#include "balls.cuh"

namespace mmcc::gpu {

enum RoundStep : std::uint32_t { kRank, kContest, kRemove, kNotify, kRoundSteps };

// Neighbouring lanes that share one class's ball. The teams of a warp have one width, a power of
// two, and move in step, so a team without a class takes part with the class kNone.
struct BallTeam {
  std::uint32_t width;
  std::uint32_t turns = 0;  // How often the warp has read an entry for each lane.

  __device__ std::uint32_t place() const { return lane_id() & (width - 1); }
  __device__ std::uint32_t leader() const { return lane_id() - place(); }
  __device__ bool any(bool holds) const {
    return __ballot_sync(kAllLanes, holds) >> leader() << (kWarpLanes - width) != 0;
  }
};

struct RoundSteps {
  GraphView graph;
  BallsView balls;
  std::int64_t full;  // scaled(r1)
  Fraction r2;
  Fraction reach;
  std::int64_t* scores;      // Once a class is gone, its score stays as it was then.
  std::uint32_t* remaining;  // Unclustered members: the last ones of the class.
  std::uint32_t* firsts;     // The first of those, or kNone.
  std::uint32_t* taken;      // How many members were clustered the last time that any were.
  std::uint32_t* joined;     // The centre of the last members, or kNone if each is its own.
  std::uint32_t* best;       // kNone once the class is gone.
  std::uint32_t* lists;      // For each step, room for every class.
  std::uint32_t* listed;     // For each step and class, whether the step has yet to visit it.
  std::uint32_t* lengths;
  std::uint32_t* centres;
  std::int64_t* centre_scores;

  __device__ void run(std::uint32_t step, BallTeam& team, std::uint32_t x) const {
    if (step == kRank) rank(team, x);
    if (step == kContest) contest(team, x);
    if (step == kRemove) remove(team, x);
    if (step == kNotify) notify(team, x);
  }

  __device__ std::uint64_t slot(std::uint32_t step, std::uint32_t i) const {
    return std::uint64_t{step} * graph.class_count + i;
  }

  // The whole warp calls it; a lane with nothing to push gives kNone.
  __device__ void push(RoundStep step, std::uint32_t x) const {
    const bool fresh = x != kNone && atomicExch(listed + slot(step, x), 1U) == 0;
    push_by_warp(lists + slot(step, 0), lengths + step, fresh, x);
  }

  // visit(y, distance) for the other classes within the radius of x that are wanted. The whole warp
  // makes each call, and a lane that has no such class gets kNone.
  template <typename Wanted, typename Visit>
  __device__ void for_each_near(BallTeam& team, std::uint32_t x, Fraction radius, Wanted wanted,
                                Visit visit) const {
    const std::uint64_t begin = x == kNone ? 0 : balls.offsets[x];
    const auto size = static_cast<std::uint32_t>(x == kNone ? 0 : balls.offsets[x + 1] - begin);
    for (std::uint32_t i = team.place(); __any_sync(kAllLanes, i < size) != 0; i += team.width) {
      std::uint32_t near = kNone;
      Fraction distance{};
      if (const std::uint32_t y = i < size ? balls.ids[begin + i] : kNone;
          y != kNone && wanted(y)) {
        distance = graph.distance(x, y, balls.differences[begin + i]);
        if (within(distance, radius)) near = y;
      }
      visit(near, distance);
      ++team.turns;
    }
  }

  __device__ void rank(BallTeam& team, std::uint32_t x) const {
    std::uint32_t top = x;
    Key key = x == kNone ? Key{} : Key{scores[x], firsts[x]};
    for_each_near(
        team, x, reach,
        [&](std::uint32_t y) {
          return firsts[y] != kNone && outranks({scores[y], firsts[y]}, key);
        },
        [&](std::uint32_t y, Fraction) {
          if (y == kNone) return;
          top = y;
          key = {scores[y], firsts[y]};
        });
    for (std::uint32_t flip = team.width / 2; flip != 0; flip /= 2) {
      const std::uint32_t y = __shfl_xor_sync(kAllLanes, top, flip);
      const Key other{__shfl_xor_sync(kAllLanes, key.score, flip),
                      __shfl_xor_sync(kAllLanes, key.vertex, flip)};
      if (!outranks(other, key)) continue;
      top = y;
      key = other;
    }
    const bool leads = x != kNone && team.place() == 0;
    if (leads) best[x] = top;
    push(kContest, leads ? top : kNone);
  }

  // Losers read only best[], which no winner writes, and winners' balls are disjoint.
  __device__ void contest(BallTeam& team, std::uint32_t x) const {
    if (x != kNone && best[x] != x) x = kNone;
    bool beaten = false;
    bool has_company = false;
    for_each_near(
        team, x, reach, [&](std::uint32_t y) { return best[y] != kNone; },
        [&](std::uint32_t y, Fraction) {
          has_company = has_company || y != kNone;
          beaten = beaten || (y != kNone && best[y] != x);
        });
    if (team.any(beaten)) x = kNone;
    const bool alone = !team.any(has_company);
    const bool leads = x != kNone && team.place() == 0;
    const std::uint32_t centre = __shfl_sync(kAllLanes, leads ? firsts[x] : kNone, team.leader());
    if (leads) take_own(x, centre, alone);
    push(kRemove, leads ? x : kNone);
    for_each_near(
        team, alone ? kNone : x, r2, [&](std::uint32_t y) { return best[y] == x; },
        [&](std::uint32_t y, Fraction) {
          if (y != kNone) take_rest(y, centre);
          push(kRemove, y);
        });
  }

  // Twins too far apart to share a cluster go one in each round, unless nothing else is near.
  __device__ void take_own(std::uint32_t x, std::uint32_t centre, bool alone) const {
    if (remaining[x] == 1 || within(graph.twin_distance(x), r2)) return take_rest(x, centre);
    if (alone) return take_rest(x, kNone);
    centres[centre] = centre;
    centre_scores[centre] = scores[x];
    scores[x] -= gain(full, graph.twin_distance(x));
    taken[x] = 1;
    firsts[x] = graph.members[graph.member_offsets[x + 1] - --remaining[x]];
  }

  // A class can be huge, so its members are told of their centre later, each by its own thread.
  __device__ void take_rest(std::uint32_t x, std::uint32_t centre) const {
    taken[x] = remaining[x];
    joined[x] = centre;
    remaining[x] = 0;
    firsts[x] = kNone;
  }

  __device__ void remove(BallTeam& team, std::uint32_t x) const {
    for_each_near(
        team, x, reach, [&](std::uint32_t y) { return remaining[y] != 0; },
        [&](std::uint32_t y, Fraction distance) {
          if (y != kNone) atomic_add(scores + y, -gain(full, distance) * taken[x]);
          push(kNotify, y);
        });
    const bool leads = x != kNone && team.place() == 0;
    const bool gone = leads && remaining[x] == 0;
    if (gone) best[x] = kNone;
    push(kNotify, leads && !gone ? x : kNone);
  }

  __device__ void notify(BallTeam& team, std::uint32_t x) const {
    push(kRank, team.place() == 0 ? x : kNone);
    for_each_near(
        team, x, reach, [&](std::uint32_t y) { return best[y] == x; },
        [&](std::uint32_t y, Fraction) { push(kRank, y); });
  }
};

}  // namespace mmcc::gpu
