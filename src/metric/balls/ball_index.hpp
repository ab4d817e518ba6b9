// What the CPU searches for balls in: lists of classes, or on a dense graph rows of bits.
#pragma once

#include <memory>

#include "metric/join/join.hpp"

namespace mmcc {

class BallIndex {
 public:
  virtual ~BallIndex() = default;

  // As BallSearch::find(), on the calling thread. Workers may call it at once.
  virtual void find(std::span<const ClassId> classes, Fraction radius, int worker,
                    const PairSink& sink) = 0;
  virtual void forget(std::span<const ClassId> classes) = 0;
};

// Both refer to the task.
std::unique_ptr<BallIndex> make_list_index(Context& context, const JoinTask& task);
std::unique_ptr<BallIndex> make_bit_index(Context& context, const JoinTask& task);

}  // namespace mmcc
