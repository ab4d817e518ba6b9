// Finds interchangeable vertices. See metric/classes/twins.hpp.
#pragma once

#include "graph.cuh"

namespace mmcc::gpu {

struct Twins {
  Buffer<std::uint32_t> earliest;  // For each vertex; often itself.
  Buffer<std::uint8_t> adjacent;   // Whether that is a neighbour.
};

// Exact unless hashes collided, in which case it sets the word at collided. Another salt then gives
// other hashes. It does not wait.
Twins guess_twins(const Adjacency& adjacency, std::uint32_t salt, std::uint64_t hash_mask,
                  std::uint32_t* collided);

}  // namespace mmcc::gpu
