// The rounding of Kalhan, Makarychev and Zhou (Algorithm 1 of the paper), on classes.
//
// Take the unclustered vertex of the highest key; its cluster is the unclustered part of its
// r2-ball; lower the scores that the cluster's vertices contributed to. A lazy heap and one walk of
// each removed ball make this O(P log n) for P near pairs.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "metric/classes.hpp"
#include "metric/radii.hpp"

namespace mmcc {

// What the rounding knows and decides. Threads may share it if they work on classes that are not
// near one another's.
struct RoundingState {
  RoundingState(const Classes& all, Radii radii)
      : classes(all),
        full(scaled(fraction(radii.r1))),
        r2(fraction(radii.r2)),
        scores(all.count()),
        remaining(all.count()),
        centres(all.members.items.size()),
        centre_scores(all.members.items.size()) {}

  // A member's score from itself and its twins.
  std::int64_t own_score(ClassId x) const {
    const std::uint32_t twins = classes.weight(x) - 1;
    return twins == 0 ? full : full + twins * gain(full, classes.twin_distance(x));
  }

  const Classes& classes;
  std::int64_t full;  // scaled(r1)
  Fraction r2;
  Array<std::int64_t> scores;         // Of each unclustered member of a class.
  Array<std::uint32_t> remaining;     // Unclustered members: the last ones of the class.
  Array<Vertex> centres;              // For each vertex, the centre of its cluster.
  Array<std::int64_t> centre_scores;  // For each centre, its score when it was picked.
};

// A class with the key of its first unclustered member.
struct RankedClass {
  std::int64_t score;
  Vertex vertex;
  ClassId id;

  Key key() const { return {score, vertex}; }
};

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
    heap_.clear();
    for (const ClassId x : component) heap_.push_back(entry_of(x));
    std::make_heap(heap_.begin(), heap_.end(), Lower{});
    drain({}, component.size());
  }

  // The same for classes that are already in order, the highest key first.
  void run_sorted(std::span<const Entry> sorted) {
    heap_.clear();
    drain(sorted, sorted.size());
  }

 private:
  static constexpr std::size_t kStepsPerPoll = 1024;

  struct Lower {
    bool operator()(const Entry& a, const Entry& b) const { return outranks(b.key(), a.key()); }
  };
  struct Removal {
    ClassId id;
    std::uint32_t count;
  };

  std::span<const Vertex> unclustered(ClassId x) const {
    return state_.classes.members[x].last(state_.remaining[x]);
  }
  Entry entry_of(ClassId x) const { return {state_.scores[x], unclustered(x).front(), x}; }

  void drain(std::span<const Entry> sorted, std::size_t classes) {
    for (alive_ = classes; alive_ != 0;) {
      Entry top{};
      if (!sorted.empty() &&
          (heap_.empty() || outranks(sorted.front().key(), heap_.front().key()))) {
        top = sorted.front();
        sorted = sorted.subspan(1);
      } else {
        std::pop_heap(heap_.begin(), heap_.end(), Lower{});
        top = heap_.back();
        heap_.pop_back();
      }
      if (state_.remaining[top.id] == 0) continue;
      if (top.score == state_.scores[top.id]) cut_cluster(top);
      if (state_.remaining[top.id] == 0) continue;
      heap_.push_back(entry_of(top.id));
      std::push_heap(heap_.begin(), heap_.end(), Lower{});
    }
  }

  void take(ClassId x, std::uint32_t count, Vertex centre) {
    for (const Vertex u : unclustered(x).first(count)) state_.centres[u] = centre;
    state_.remaining[x] -= count;
    if (state_.remaining[x] == 0) --alive_;
    removed_.push_back({x, count});
  }

  void cut_cluster(Entry centre) {
    const ClassId x = centre.id;
    state_.centre_scores[centre.vertex] = centre.score;
    removed_.clear();
    const Fraction twin_distance = state_.classes.twin_distance(x);
    if (within(twin_distance, state_.r2)) {
      take(x, state_.remaining[x], centre.vertex);
    } else {
      take(x, 1, centre.vertex);
      state_.scores[x] -= gain(state_.full, twin_distance);
    }
    balls_.for_each_member(x, [&](ClassId y) {
      if (state_.remaining[y] != 0) take(y, state_.remaining[y], centre.vertex);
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
  std::vector<Entry> heap_;
  std::vector<Removal> removed_;
  std::size_t alive_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace mmcc
