// The state of lowering the total on the device, and the teams of threads that work on a row.
#pragma once

#include "graph.cuh"
#include "search/moves.hpp"

namespace mmcc::gpu {

// A table has two slots for each neighbour, so these take 16 KB and 32 KB of a block's memory.
inline constexpr std::uint32_t kNarrowDegree = 64;
inline constexpr std::uint32_t kWideDegree = 1024;

// Labels are at most the vertex count, which leaves a tag's top bit free.
inline constexpr std::uint32_t kAtCap = 1U << 31;

// The arrays over clusters have a place for each label up to the vertex count.
struct DescentView {
  AdjacencyView graph;
  std::uint32_t* labels;
  std::int32_t* offsets;  // See search/partition.hpp.
  std::uint32_t* cluster_sizes;
  // As they were when the step began.
  std::uint32_t* counts;          // Disagreements.
  std::uint32_t* tags;            // The label, with kAtCap if the count is the cap.
  std::uint32_t* members_at_cap;  // For each cluster.
  // The step's proposals.
  std::uint32_t* gains;        // 0 for no move.
  std::uint32_t* targets;      // kNone for a cluster of its own.
  unsigned long long* claims;  // For each cluster, the highest rank that touches it.
};

struct VertexList {
  const std::uint32_t* vertices;
  std::uint32_t length;
};

struct WarpTeam {
  static constexpr std::uint32_t kThreads = kWarpLanes;

  __device__ static void sync() { __syncwarp(); }
};

struct BlockTeam {
  static constexpr std::uint32_t kThreads = kBlockThreads;

  __device__ static void sync() { __syncthreads(); }
};

template <typename Team>
__device__ std::uint32_t place_in_team() {
  return threadIdx.x % Team::kThreads;
}

// The whole team calls visit(u) for each of the vertices that fall to it.
template <typename Team, typename Visit>
__device__ void for_each_of_team(VertexList list, Visit visit) {
  constexpr std::uint32_t kTeamsPerBlock = kBlockThreads / Team::kThreads;
  for (std::uint32_t i = blockIdx.x * kTeamsPerBlock + threadIdx.x / Team::kThreads;
       i < list.length; i += gridDim.x * kTeamsPerBlock) {
    visit(list.vertices[i]);
  }
}

// Each writes gains and targets, and raises claims.
void propose_narrow(const Stream& stream, const DescentView& state, VertexList waiting);
void propose_wide(const Stream& stream, const DescentView& state, VertexList waiting);
// Fewer hubs are worked on at once if their tables would pass max_bytes.
void propose_hubs(const Stream& stream, const DescentView& state, VertexList waiting,
                  std::uint32_t max_degree, std::uint64_t max_bytes);

}  // namespace mmcc::gpu
