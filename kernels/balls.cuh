// The near pairs on the device, listed from both ends so that a ball is one row.
#pragma once

#include <vector>

#include "graph.cuh"

namespace mmcc::gpu {

struct BallsView {
  const std::uint64_t* offsets;
  const std::uint32_t* ids;
  const std::uint32_t* differences;
};

struct Balls {
  Buffer<std::uint64_t> offsets;
  Buffer<std::uint32_t> ids;
  Buffer<std::uint32_t> differences;

  BallsView view() const { return {offsets.data(), ids.data(), differences.data()}; }
};

template <typename Size>
struct CountEnds {
  const FoundPair* pairs;
  Size* ball_sizes;

  __device__ void operator()(std::uint64_t i) const {
    atomic_add(ball_sizes + pairs[i].row, Size{1});
    atomic_add(ball_sizes + pairs[i].column, Size{1});
  }
};

Balls list_balls(const Stream& stream, const GraphView& graph,
                 const std::vector<Buffer<FoundPair>>& chunks);

// For each class, a member's score from itself and its twins.
Buffer<std::int64_t> own_scores(const Stream& stream, const GraphView& graph, Fraction r1);

// The whole scores, for a radius other than the one that the fused kernel summed.
Buffer<std::int64_t> sum_scores(const Stream& stream, const GraphView& graph, const Balls& balls,
                                Fraction r1);

}  // namespace mmcc::gpu
