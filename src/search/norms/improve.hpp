// The search for any norm, with or without a cap and weights.
#pragma once

#include "search/norms/goal.hpp"

namespace mmcc::norms {

// Work is in neighbours looked at.
struct Budget {
  // A small graph gets up to so many runs of so many passes, as far as the work allows.
  std::uint64_t work;
  std::uint32_t runs;
  std::uint32_t passes;
  std::uint32_t passes_if_large;  // With none, the work must allow for some.
};

struct Task {
  Goal goal;
  Budget budget;
  std::uint64_t seed;
  // Where half of the runs start. The others start from the best so far, as all do if this is null.
  const Solution* fresh = nullptr;
  Cost good_enough = 0;  // It ends once the costs add up to no more than this, within the cap.
};

bool affords_a_run(const CostModel& model, const Budget& budget);

// Both leave best no worse, also if they throw Interrupted.
void improve(Context& context, const CostModel& model, const Task& task, Solution& best);

// Lowers the worst cost by setting caps below it, and working round the vertices above them.
void lower_worst(Context& context, const CostModel& model, const Budget& budget, std::uint64_t seed,
                 Solution& best);

}  // namespace mmcc::norms
