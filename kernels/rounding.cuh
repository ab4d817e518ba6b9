// The rounding on the device, thousands of rounds to a launch.
#pragma once

#include "balls.cuh"

namespace mmcc::gpu {

struct Centres {
  Buffer<std::uint32_t> of_vertex;
  Buffer<std::int64_t> scores;  // For each centre, its score when it was picked.
};

Centres pick_centres(const Stream& stream, const GraphView& graph, const Balls& balls,
                     Buffer<std::int64_t> scores, Fraction r1, Fraction r2,
                     const std::function<void()>& poll);

}  // namespace mmcc::gpu
