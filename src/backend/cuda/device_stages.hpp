// The part of the CUDA module's interface for the stages round the join; device.hpp has the rest.
// Spans are of host memory, and are read until the call that takes them returns.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace mmcc {

// What the order of the classes takes from the host. See metric/classes/classes.hpp.
struct DeviceClassOrder {
  std::uint32_t max_degree = 0;
  std::uint32_t band_low = 0;
  std::uint32_t band_high = 0;  // 0 for no band, and no locality groups either.
  // The bits of a hash that the first attempt keeps. Tests clear some, to make hashes collide.
  std::uint64_t first_hash_mask = ~std::uint64_t{0};
};

struct DeviceClasses {
  std::vector<std::uint64_t> member_offsets;
  std::vector<std::uint32_t> members;
  std::vector<std::uint32_t> sizes;
  std::vector<std::uint8_t> twin_differences;
};

struct DeviceEvaluation {
  std::vector<std::uint32_t> disagreements;
  std::uint32_t clusters = 0;
};

// A clustering whose total is to be lowered. See search/lower_total.hpp.
struct DeviceDescentStart {
  std::span<const std::uint32_t> labels;  // At most the vertex count.
  std::span<const std::uint32_t> disagreements;
  std::uint32_t cap;  // No vertex may get more disagreements.
  std::uint32_t max_degree;
  std::uint32_t few_moves;      // The device pauses after a round with no more than these.
  std::function<bool()> stops;  // Asked before each step.
};

// Where the device paused: at a queue, after a round of few moves, or at a stop.
struct DeviceDescent {
  std::vector<std::uint32_t> labels;  // At most the vertex count.
  std::vector<std::uint32_t> disagreements;
  std::vector<std::uint32_t> changed;  // The clusters that the last round has changed.
  std::vector<std::uint32_t> queue;    // The vertices that must now move in turn, in that order.
};

}  // namespace mmcc
