// How the CUDA module hands the rest of a rounding to the host; device.hpp has the rest.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace mmcc {

// For each class, the other classes near it.
struct DeviceBalls {
  std::vector<std::uint64_t> offsets;
  std::vector<std::uint32_t> ids;
  std::vector<std::uint32_t> differences;
};

// A rounding between two rounds. Beside the balls, the fields are those of RoundingState.
struct UnfinishedRounding {
  DeviceBalls balls;
  std::vector<std::int64_t> scores;
  std::vector<std::uint32_t> remaining;
  std::vector<std::uint32_t> centres;
  std::vector<std::int64_t> centre_scores;
};

// Fills in the centres, and their scores, for the vertices that are still unclustered.
using FinishRounding = std::function<void(UnfinishedRounding&)>;

}  // namespace mmcc
