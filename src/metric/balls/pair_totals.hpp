// What is kept of near pairs that are not stored, by any back end.
#pragma once

#include <cstdint>
#include <vector>

namespace mmcc {

// For each class.
struct PairTotals {
  std::vector<std::int64_t> gains;        // What other classes add to a member's score.
  std::vector<std::uint32_t> ball_sizes;  // How many other classes are near.
};

}  // namespace mmcc
