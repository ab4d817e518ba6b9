// The sequential rule, with balls found in batches so that threads or a GPU can share the work:
//
//   1. Find the balls of a batch: the classes of the highest keys.
//   2. Cut clusters while the top of the batch, recounted from its ball, outranks what every
//      other class had at step 1. Keys only fall, so it is the sequential rule's choice.
//   3. Find the balls of what was taken, and lower the scores in them.
//
// A batch is at most twice as long as the part of the last one that lost members, so in all a
// few balls are found for each class.
#include "rounding/batched.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>

#include "metric/balls/near_pairs.hpp"
#include "rounding/round.hpp"

namespace mmcc {
namespace {

class BatchedRounding {
 public:
  BatchedRounding(Context& context, RoundingState& state, BallSearch& search,
                  std::span<const std::uint32_t> ball_sizes, Fraction reach, std::uint64_t room)
      : context_(context),
        state_(state),
        search_(search),
        ball_sizes_(ball_sizes),
        reach_(reach),
        room_(room),
        alive_(state.classes.count()),
        taken_(alive_, 0) {
    waiting_.reserve(alive_);
    std::vector<ClassId> alone;
    for (ClassId x = 0; x < state.classes.count(); ++x) {
      state.remaining[x] = state.classes.weight(x);
      if (ball_sizes[x] == 0) {
        alone.push_back(x);
        state.take_own(x, true);
      } else {
        waiting_.push(state.ranked(x));
      }
    }
    alive_ -= static_cast<ClassId>(alone.size());
    if (alive_ != 0) search.forget(alone);
  }

  void run() {
    for (std::size_t length = 1; alive_ != 0;) {
      const std::vector<ClassId> batch = draw(length);
      cut_clusters(batch);
      length = 2 * std::ranges::count_if(batch, [&](ClassId x) { return taken_[x] != 0; });
      if (alive_ != 0) lower_scores();
      for (const ClassId x : batch) {
        if (state_.remaining[x] != 0) waiting_.push(state_.ranked(x));
      }
    }
  }

 private:
  // Recounting stops at this many passes over the balls held, when new scores cost less.
  static constexpr std::uint64_t kMaxPasses = 4;
  // A small batch gets this many steps more, since even a small search has a fixed cost.
  static constexpr std::uint64_t kFreeRecounts = 1U << 16;

  // Leaves a true key on top. Returns false if no class is waiting.
  bool refresh_waiting() {
    while (!waiting_.empty()) {
      const RankedClass top = waiting_.top();
      if (state_.remaining[top.id] != 0 && top.score == state_.scores[top.id]) return true;
      waiting_.pop();
      if (state_.remaining[top.id] != 0) waiting_.push(state_.ranked(top.id));
    }
    return false;
  }

  std::vector<ClassId> draw(std::size_t length) {
    std::vector<ClassId> batch;
    for (std::uint64_t bytes = 0; batch.size() < length && refresh_waiting();) {
      bytes += stored_bytes(1, ball_sizes_[waiting_.top().id]);
      if (bytes > room_ && !batch.empty()) break;
      batch.push_back(waiting_.pop().id);
    }
    assert(!batch.empty() && "every unclustered class is waiting");
    return batch;
  }

  template <typename Visit>
  void for_each_unclustered(const NearPairs& balls, ClassId x, Visit visit) const {
    for (auto run = std::ranges::lower_bound(balls.runs, x, {}, &PairRun::id);
         run != balls.runs.end() && run->id == x; ++run) {
      for (const auto [y, difference] : run->others()) {
        if (state_.remaining[y] != 0) visit(y, state_.classes.distance(x, y, difference));
      }
    }
  }

  // Steps 1 and 2.
  void cut_clusters(std::span<const ClassId> batch) {
    NearPairs balls = collect_near_pairs(
        context_, [&](const PairSink& sink) { search_.find(batch, reach_, sink); });
    std::ranges::sort(balls.runs, {}, &PairRun::id);
    const Key rival = refresh_waiting() ? waiting_.top().key() : Key{-1, 0};
    RankedHeap contenders;
    for (const ClassId x : batch) contenders.push(state_.ranked(x));
    const std::uint64_t allowed = kMaxPasses * (balls.count + batch.size()) + kFreeRecounts;
    for (std::uint64_t work = 0; work < allowed && !contenders.empty(); ++work) {
      RankedClass top = contenders.pop();
      if (!outranks(top.key(), rival)) break;
      const ClassId x = top.id;
      if (state_.remaining[x] == 0) continue;
      std::int64_t score = state_.full + (state_.remaining[x] - 1) * state_.twin_gain(x);
      const std::uint64_t before = work;
      for_each_unclustered(balls, x, [&](ClassId y, Fraction distance) {
        score += gain(state_.full, distance) * state_.remaining[y];
        ++work;
      });
      assert(score <= top.score && "keys only fall");
      if (score == top.score) cut_cluster(balls, top, work == before);
      if (state_.remaining[x] != 0) contenders.push({score, state_.unclustered(x).front(), x});
    }
  }

  void cut_cluster(const NearPairs& balls, RankedClass centre, bool alone) {
    const auto note = [&](ClassId y, std::uint32_t count) {
      if (taken_[y] == 0) removed_.push_back(y);
      taken_[y] += count;
      if (state_.remaining[y] == 0) --alive_;
    };
    const ClassId x = centre.id;
    // The stored score is that of step 1, and is lowered in step 3.
    const std::int64_t stored = std::exchange(state_.scores[x], centre.score);
    note(x, state_.take_own(x, alone));
    state_.scores[x] = stored;
    for_each_unclustered(balls, x, [&](ClassId y, Fraction distance) {
      if (!within(distance, state_.r2)) return;
      const std::uint32_t count = state_.remaining[y];
      state_.take(y, count, centre.vertex);
      note(y, count);
    });
  }

  // Step 3.
  void lower_scores() {
    std::vector<ClassId> gone;
    for (const ClassId x : removed_) {
      state_.scores[x] -= taken_[x] * state_.twin_gain(x);
      if (state_.remaining[x] == 0) gone.push_back(x);
    }
    search_.forget(gone);
    // At r1 = 0 nothing has a gain.
    if (state_.full != 0) {
      search_.find(removed_, state_.r1, [&](ClassId x, std::span<const NearClass> others, int) {
        for (const auto [y, difference] : others) {
          const std::int64_t gained = gain(state_.full, state_.classes.distance(x, y, difference));
          std::atomic_ref(state_.scores[y])
              .fetch_sub(gained * taken_[x], std::memory_order_relaxed);
        }
      });
    }
    for (const ClassId x : removed_) taken_[x] = 0;
    removed_.clear();
  }

  Context& context_;
  RoundingState& state_;
  BallSearch& search_;
  std::span<const std::uint32_t> ball_sizes_;
  Fraction reach_;
  std::uint64_t room_;
  ClassId alive_;
  RankedHeap waiting_;          // The unclustered classes that are not on the batch.
  Array<std::uint32_t> taken_;  // Members clustered since the scores were last lowered.
  std::vector<ClassId> removed_;
};

}  // namespace

std::vector<Label> round_in_batches(Context& context, RoundingState& state, BallSearch& search,
                                    std::span<const std::uint32_t> ball_sizes, Fraction reach,
                                    std::uint64_t room) {
  context.progress().stage = "rounding";
  BatchedRounding(context, state, search, ball_sizes, reach, room).run();
  return number_clusters(context, state);
}

}  // namespace mmcc
