// Simulated annealing on the soft maximum τ · ln Σ exp(y(u) / τ). A large τ weighs all vertices
// alike and finds the graph's broad structure; as it falls, only the worst ones count.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "search/region.hpp"

namespace mmcc {

struct Schedule {
  double first_tau;
  double heat;  // Scales how far uphill a move may go.
  std::uint64_t work;
  std::uint64_t seed;
  std::uint32_t good_enough;  // The run ends once the objective is this low.
};

// Lower is better: the objective, and then how much there is left to do at it.
struct Standing {
  std::uint32_t worst = ~std::uint32_t{0};
  double crowding = 0;

  friend bool operator<(const Standing& a, const Standing& b) {
    return a.worst != b.worst ? a.worst < b.worst : a.crowding < b.crowding;
  }
};

struct Annealed {
  std::vector<Label> labels;
  Standing standing;
  std::uint64_t work = 0;
};

// The best state that it passes, the start included. stop is asked between passes.
Annealed anneal(const Region& region, std::span<const Label> start, const Schedule& schedule,
                const std::function<bool()>& stop);

// The work of one pass, in neighbours looked at.
std::uint64_t pass_work(const Region& region);

}  // namespace mmcc
