// The near pairs as the join found them: each once, in runs that share one class.
#pragma once

#include <limits>

#include "metric/balls/too_many_pairs.hpp"
#include "metric/join/join.hpp"

namespace mmcc {

struct PairRun {
  ClassId id;
  std::uint32_t count;
  const NearClass* first;

  std::span<const NearClass> others() const { return {first, count}; }
};

struct NearPairs {
  Array<PairRun> runs;  // In no fixed order.
  std::uint64_t count = 0;
  std::vector<Array<NearClass>> storage;
};

// What pairs take while they are rounded: each as found and its two links, with some slack for
// part-filled chunks, and each run's record and its sorted copy.
constexpr std::uint64_t stored_bytes(std::uint64_t runs, std::uint64_t pairs) {
  return 2 * sizeof(PairRun) * runs + (3 * sizeof(NearClass) + 2) * pairs;
}

inline constexpr std::uint64_t kNoPairLimit = std::numeric_limits<std::uint64_t>::max();

// Stores what produce gives to its sink. Throws TooManyPairs once stored_bytes() passes room,
// and OverBudget once there are more than max_pairs.
NearPairs collect_near_pairs(Context& context, const std::function<void(const PairSink&)>& produce,
                             std::uint64_t room = kNoPairLimit,
                             std::uint64_t max_pairs = kNoPairLimit);

// The other classes near x, valid until the next call.
using BallSource = std::function<std::span<const NearClass>(ClassId x)>;

// For each class, all the others that are near it, in no fixed order.
Rows<NearClass> list_balls(Context& context, const NearPairs& near, ClassId class_count);

}  // namespace mmcc
