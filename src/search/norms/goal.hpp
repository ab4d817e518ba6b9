// What the search for a norm minimises, and the solutions that it works on.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "evaluate/cost_model.hpp"

namespace mmcc::norms {

inline constexpr Cost kNoCap = std::numeric_limits<Cost>::max();

// First the excess over the cap, and then the sum of the costs to this power.
struct Goal {
  double power = 1;
  Cost cap = kNoCap;
};

struct Solution {
  std::vector<Label> labels;  // None is above their count.
  std::vector<Cost> costs;

  Cost worst() const { return costs.empty() ? 0 : std::ranges::max(costs); }
};

inline Solution solution_of(Context& context, const CostModel& model, std::vector<Label> labels) {
  std::vector<Cost> costs = model.vertex_costs(context, labels);
  return {std::move(labels), std::move(costs)};
}

// Multiplying is several times as quick as std::pow.
inline double to_power(double base, double power) {
  constexpr double kMaxWholePower = 64;
  auto whole = static_cast<unsigned>(std::min(power, kMaxWholePower));
  if (whole != power) return std::pow(base, power);
  double product = 1;
  for (; whole != 0; whole /= 2, base *= base) product *= whole % 2 == 1 ? base : 1;
  return product;
}

}  // namespace mmcc::norms
