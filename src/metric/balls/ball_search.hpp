// Finds balls when they are needed, for near pairs that do not fit in memory.
#pragma once

#include <memory>

#include "metric/balls/pair_totals.hpp"
#include "metric/join/join.hpp"

namespace mmcc {

// No radius may exceed that of the task which the search was made for.
class BallSearch {
 public:
  virtual ~BallSearch() = default;

  // Over the pairs of the task's rows that are within radius, which is not below r1.
  virtual PairTotals total(Fraction r1, Fraction radius) = 0;

  // Gives sink the other classes within radius of each of these, in any number of pieces.
  virtual void find(std::span<const ClassId> classes, Fraction radius, const PairSink& sink) = 0;

  // Leaves these classes out of the balls that are found before the next restart().
  virtual void forget(std::span<const ClassId> classes) = 0;
  virtual void restart() = 0;

  virtual Backend backend() const = 0;
};

std::unique_ptr<BallSearch> make_cpu_search(Context& context, const JoinTask& task);

}  // namespace mmcc
