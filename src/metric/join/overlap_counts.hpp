// Counts how often each class occurs in a set of index lists: the inner loop of the sparse route.
//
// The lists are short and scattered, so each step runs over all of them before the next begins.
// Their cache misses then overlap, and the counting itself is one flat loop.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstring>
#include <limits>
#include <span>
#include <vector>

#include "metric/join/token_index.hpp"

namespace mmcc {

// One thread's scratch space.
class OverlapCounter {
 public:
  OverlapCounter(const Rows<ClassId>& index, ClassId class_count)
      : index_(index), class_count_(class_count) {}

  struct Overlap {
    ClassId id;
    std::uint32_t count;
  };

  // The classes in window that are in at least threshold lists of u and its neighbours.
  std::span<Overlap> count(Vertex u, std::span<const Vertex> neighbours, ClassRange window,
                           std::uint32_t threshold) {
    assert(threshold != 0 && "a class in no list is never seen");
    assert(window.begin <= window.end && window.end <= class_count_);
    find_lists(u, neighbours, window.begin);
    frequent_.clear();
    // Byte counters are four times as likely to be in cache.
    if (neighbours.size() < std::numeric_limits<std::uint8_t>::max()) {
      count_lists(narrow_, window, threshold);
    } else {
      count_lists(wide_, window, threshold);
    }
    return frequent_;
  }

 private:
  struct List {
    const ClassId* at;
    const ClassId* end;
  };
  struct Search {
    List* list;
    std::size_t length;
  };

  // Moves each list on to within a block of its first class that is not before first.
  void find_lists(Vertex u, std::span<const Vertex> neighbours, ClassId first) {
    lists_.resize(neighbours.size() + 1);
    searches_.resize(lists_.size());
    const auto whole = [offsets = index_.offsets.data(), items = index_.items.data()](Vertex w) {
      __builtin_prefetch(items + offsets[w], 0, 2);
      return List{items + offsets[w], items + offsets[w + 1]};
    };
    std::ranges::transform(neighbours, lists_.begin(), whole);
    lists_.back() = whole(u);
    if (first == 0) return;
    // Where a search is kept depends on what it read, which stalls the loads after it on some
    // processors. So each step requests the line that the next will read.
    Search* const searches = searches_.data();
    std::size_t open = 0;
    for (List& list : lists_) {
      const auto length = static_cast<std::size_t>(list.end - list.at);
      const std::size_t needed = static_cast<std::size_t>(*list.at < first) &
                                 static_cast<std::size_t>(length > kListBlock);
      __builtin_prefetch(list.at + (length / 2 & -needed), 0, 2);
      searches[open] = {&list, length};
      open += needed;
    }
    // Binary searches in step, each with its list at a class that is still before first.
    while (open != 0) {
      for (auto [list, length] : std::span(searches, std::exchange(open, 0))) {
        const std::size_t half = length / 2;
        list->at += half & -static_cast<std::size_t>(list->at[half] < first);
        __builtin_prefetch(list->at + (length - half) / 2, 0, 2);
        searches[open] = {list, length - half};
        open += static_cast<std::size_t>(length - half > kListBlock);
      }
    }
  }

  // Copies the next block of a list, and returns how many of its classes are before end.
  static std::size_t copy_block(List list, ClassId end, ClassId* out) {
    using Lanes = std::int32_t __attribute__((vector_size(16)));
    const auto left = static_cast<std::int32_t>(list.end - list.at);
    Lanes taken{};
    for (std::int32_t i = 0; i < static_cast<std::int32_t>(kListBlock); i += 4) {
      Lanes ids;
      std::memcpy(&ids, list.at + i, sizeof ids);
      std::memcpy(out + i, &ids, sizeof ids);
      taken -= (ids < static_cast<std::int32_t>(end)) & (Lanes{0, 1, 2, 3} + i < left);
    }
    return static_cast<std::uint32_t>(taken[0] + taken[1] + taken[2] + taken[3]);
  }

  // Counters are zero between calls.
  template <typename Counter>
  void count_lists(Array<Counter>& storage, ClassRange window, std::uint32_t threshold) {
    if (storage.empty()) storage.assign(class_count_, 0);
    Counter* const counters = storage.data();
    // With more wedges than this, clearing the whole window is cheaper than retracing them.
    const std::size_t many = (window.end - window.begin) * sizeof(Counter) / kClearedBytesPerWedge;
    const std::size_t capacity = std::max(many, kBatchWedges);
    if (wedges_.size() < capacity + kListBlock) wedges_.resize(2 * capacity);
    ClassId* const wedges = wedges_.data();
    std::size_t total = 0;
    std::size_t held = 0;
    const auto count_held = [&] {
      // A short row has too few wedges to overlap the misses of a window that is out of cache.
      if (many > kCachedWindow / kClearedBytesPerWedge && held < kBatchWedges) {
        for (const ClassId y : std::span(wedges, held)) __builtin_prefetch(counters + y, 1);
      }
#pragma GCC unroll 4
      for (const ClassId y : std::span(wedges, held)) {
        if (++counters[y] == threshold) [[unlikely]]
          frequent_.push_back({y, 0});
      }
      total += std::exchange(held, 0);
    };
    for (std::size_t i = 0; i < lists_.size(); ++i) {
      const ClassId* ahead = lists_[std::min(i + kListsAhead, lists_.size() - 1)].at;
      __builtin_prefetch(ahead);
      __builtin_prefetch(ahead + kListBlock);
      __builtin_prefetch(ahead + 2 * kListBlock);
      List list = lists_[i];
      if (window.begin != 0) list.at += copy_block(list, window.begin, wedges + held);
      for (std::size_t taken = kListBlock; taken == kListBlock; list.at += taken) {
        __builtin_prefetch(list.at + 3 * kListBlock);
        taken = copy_block(list, window.end, wedges + held);
        held += taken;
        if (held > capacity) count_held();
      }
    }
    count_held();
    for (Overlap& overlap : frequent_) overlap.count = counters[overlap.id];
    if (total > many) {
      std::fill(counters + window.begin, counters + window.end, 0);
    } else {
      for (const ClassId y : std::span(wedges, total)) counters[y] = 0;
    }
  }

  // In bytes: counters that span no more stay in the second-level cache.
  static constexpr std::size_t kCachedWindow = std::size_t{1} << 20;
  // How early a list is requested from memory.
  static constexpr std::size_t kListsAhead = 6;
  // Wedges are copied out this many at a time or more, which fit in the first-level cache.
  static constexpr std::size_t kBatchWedges = 2048;
  // A fill clears about this many bytes in the time that it takes to clear one scattered counter.
  static constexpr std::size_t kClearedBytesPerWedge = 32;

  const Rows<ClassId>& index_;
  ClassId class_count_;
  Array<std::uint8_t> narrow_;
  Array<std::uint32_t> wide_;
  Array<List> lists_;
  Array<Search> searches_;
  Array<ClassId> wedges_;
  std::vector<Overlap> frequent_;
};

}  // namespace mmcc
