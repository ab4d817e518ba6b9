// The rounding of Kalhan, Makarychev and Zhou (Algorithm 1 of the paper), on classes.
//
// Take the unclustered vertex of the highest key; its cluster is the unclustered part of its
// r2-ball; lower the scores that the cluster's vertices contributed to. A lazy heap and one walk of
// each removed ball make this O(P log n) for P near pairs.
#pragma once

#include <cassert>

#include "rounding/state.hpp"

namespace mmcc {

// Balls gives the other classes near x: for_each_scored(x, visit) calls visit(y, gain) at least
// for those with a gain, and for_each_member(x, visit) calls visit(y) for those within r2.
template <typename Balls>
class Greedy {
 public:
  using Entry = RankedClass;

  Greedy(Context& context, RoundingState& state, Balls& balls)
      : context_(context), state_(state), balls_(balls) {}

  // Clusters a set of classes that holds every class near any of them.
  void run(std::span<const ClassId> component) {
    heap_.assign(component, [&](ClassId x) { return state_.ranked(x); });
    drain({}, component.size());
  }

  // The same for classes that are already in order, the highest key first.
  void run_sorted(std::span<const Entry> sorted) {
    heap_.clear();
    drain(sorted, sorted.size());
  }

 private:
  // A step walks one ball, which is often too short to be worth a poll of its own.
  static constexpr std::size_t kStepsPerPoll = 1024;

  struct Removal {
    ClassId id;
    std::uint32_t count;
  };

  void drain(std::span<const Entry> sorted, std::size_t classes) {
    for (alive_ = classes; alive_ != 0;) {
      Entry top{};
      if (!sorted.empty() && (heap_.empty() || outranks(sorted.front().key(), heap_.top().key()))) {
        top = sorted.front();
        sorted = sorted.subspan(1);
      } else {
        top = heap_.pop();
      }
      if (state_.remaining[top.id] == 0) continue;
      assert(state_.scores[top.id] <= top.score && "a lazy heap needs keys that only fall");
      if (top.score == state_.scores[top.id]) cut_cluster(top);
      if (state_.remaining[top.id] != 0) heap_.push(state_.ranked(top.id));
    }
  }

  void note_taken(ClassId x, std::uint32_t count) {
    if (state_.remaining[x] == 0) --alive_;
    removed_.push_back({x, count});
  }

  void cut_cluster(Entry centre) {
    removed_.clear();
    note_taken(centre.id, state_.take_own(centre.id, false));
    balls_.for_each_member(centre.id, [&](ClassId y) {
      const std::uint32_t count = state_.remaining[y];
      if (count == 0) return;
      state_.take(y, count, centre.vertex);
      note_taken(y, count);
    });
    if (alive_ == 0) return;
    std::int64_t* scores = state_.scores.data();
    for (const Removal removal : removed_) {
      if (++steps_ % kStepsPerPoll == 0) context_.throw_if_cancelled();
      balls_.for_each_scored(
          removal.id, [=](ClassId y, std::int64_t gained) { scores[y] -= gained * removal.count; });
    }
  }

  Context& context_;
  RoundingState& state_;
  Balls& balls_;
  RankedHeap heap_;
  std::vector<Removal> removed_;
  std::size_t alive_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace mmcc
