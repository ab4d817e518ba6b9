// The near pairs as the join found them: each once, in runs that share one class.
#pragma once

#include "metric/join.hpp"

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

// Stores what produce gives to its sink.
NearPairs collect_near_pairs(Context& context, const std::function<void(const PairSink&)>& produce);

// The other classes near x, valid until the next call.
using BallSource = std::function<std::span<const NearClass>(ClassId x)>;

// For each class, all the others that are near it, in no fixed order.
Rows<NearClass> list_balls(Context& context, const NearPairs& near, ClassId class_count);

}  // namespace mmcc
