// What the routes of a device cost, in wedges of the fused join. These are estimates from published
// peak rates and from counts of instructions, not from a measurement. They pick the route for a
// small job, and the routes that are worth timing for a large one.
#pragma once

#include <cstdint>

namespace mmcc {

inline constexpr double kIndexCostPerEntry = 8;
inline constexpr double kCostPerProduct = 8;
inline constexpr double kCostPerCell = 0.4;
inline constexpr double kCostPerMultiplyAdd = 4e-4;

inline double dense_cost(std::uint64_t cells, std::uint32_t vertex_count) {
  return static_cast<double>(cells) * (kCostPerCell + kCostPerMultiplyAdd * vertex_count);
}

}  // namespace mmcc
