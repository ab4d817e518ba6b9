// One run of annealing, for any goal.
#pragma once

#include "search/norms/goal.hpp"

namespace mmcc::norms {

struct RunPlan {
  double first_temperature;  // As a share of a typical pair's cost.
  double first_penalty;      // For passing the cap. It rises until the cap is firm.
  std::uint64_t passes;
  std::uint64_t work;  // In neighbours looked at. Dear passes cool faster, to stay within it.
  std::uint64_t seed;
  bool in_batches;  // It then uses all the threads. Otherwise it may be called from a task.
};

// Only the given vertices move. The result may be worse than the start. If the context is
// cancelled, it returns what it has.
std::vector<Label> anneal_run(Context& context, const CostModel& model, const Goal& goal,
                              const Solution& start, std::span<const Vertex> vertices,
                              const RunPlan& plan);

// About what a pass over these vertices costs.
std::uint64_t pass_work(const CostModel& model, std::span<const Vertex> vertices);
std::uint64_t pass_work(std::uint64_t vertices, std::uint64_t neighbours);

}  // namespace mmcc::norms
