// What every way of rounding on the host knows and decides.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "metric/classes/classes.hpp"
#include "metric/radii.hpp"

namespace mmcc {

// A class with the key of its first unclustered member.
struct RankedClass {
  std::int64_t score;
  Vertex vertex;
  ClassId id;

  Key key() const { return {score, vertex}; }
};

// The highest key on top.
class RankedHeap {
 public:
  bool empty() const { return entries_.empty(); }
  const RankedClass& top() const { return entries_.front(); }
  void reserve(std::size_t count) { entries_.reserve(count); }
  void clear() { entries_.clear(); }

  template <typename Rank>
  void assign(std::span<const ClassId> classes, Rank rank) {
    entries_.resize(classes.size());
    std::ranges::transform(classes, entries_.begin(), rank);
    std::make_heap(entries_.begin(), entries_.end(), Lower{});
  }
  void push(RankedClass entry) {
    entries_.push_back(entry);
    std::push_heap(entries_.begin(), entries_.end(), Lower{});
  }
  RankedClass pop() {
    std::pop_heap(entries_.begin(), entries_.end(), Lower{});
    const RankedClass entry = entries_.back();
    entries_.pop_back();
    return entry;
  }

 private:
  struct Lower {
    bool operator()(const RankedClass& a, const RankedClass& b) const {
      return outranks(b.key(), a.key());
    }
  };

  std::vector<RankedClass> entries_;
};

// The score that a member of x has from itself and its twins, where full = scaled(r1).
inline std::int64_t own_score(const Classes& classes, ClassId x, std::int64_t full) {
  const std::uint32_t twins = classes.weight(x) - 1;
  return twins == 0 ? full : full + twins * gain(full, classes.twin_distance(x));
}

// Threads may share it if they work on classes that are not near one another's.
struct RoundingState {
  RoundingState(const Classes& all, Radii radii)
      : classes(all),
        r1(fraction(radii.r1)),
        r2(fraction(radii.r2)),
        full(scaled(r1)),
        scores(all.count()),
        remaining(all.count()),
        centres(all.members.items.size()),
        centre_scores(all.members.items.size()) {}

  std::int64_t twin_gain(ClassId x) const { return gain(full, classes.twin_distance(x)); }
  bool twins_together(ClassId x) const { return within(classes.twin_distance(x), r2); }

  std::span<const Vertex> unclustered(ClassId x) const {
    return classes.members[x].last(remaining[x]);
  }
  RankedClass ranked(ClassId x) const { return {scores[x], unclustered(x).front(), x}; }

  // Puts the first count unclustered members in the centre's cluster.
  void take(ClassId x, std::uint32_t count, Vertex centre) {
    assert(count != 0 && count <= remaining[x]);
    for (const Vertex u : unclustered(x).first(count)) centres[u] = centre;
    remaining[x] -= count;
  }

  // Makes x a centre, and returns how many members that clusters. Twins too far apart to share a
  // cluster go one at a time, unless nothing else is near.
  // Inlined by force, since most clusters of a sweep are so small that the call would show.
  [[gnu::always_inline]] std::uint32_t take_own(ClassId x, bool alone) {
    assert(remaining[x] != 0);
    const std::uint32_t left = remaining[x];
    const std::span<const Vertex> members = unclustered(x);
    if (twins_together(x)) {
      const Vertex centre = members.front();
      centre_scores[centre] = scores[x];
      for (const Vertex u : members) centres[u] = centre;
      remaining[x] = 0;
      return left;
    }
    const std::int64_t lost = twin_gain(x);
    const std::uint32_t count = alone ? left : 1;
    for (const Vertex u : members.first(count)) {
      centres[u] = u;
      centre_scores[u] = scores[x];
      scores[x] -= lost;
    }
    remaining[x] -= count;
    return count;
  }

  const Classes& classes;
  Fraction r1;
  Fraction r2;
  std::int64_t full;                  // scaled(r1)
  Array<std::int64_t> scores;         // Of each unclustered member of a class.
  Array<std::uint32_t> remaining;     // Unclustered members: the last ones of the class.
  Array<Vertex> centres;              // For each vertex, the centre of its cluster.
  Array<std::int64_t> centre_scores;  // For each centre, its score when it was picked.
};

}  // namespace mmcc
