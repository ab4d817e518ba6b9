// The rules of the classes' order that the host and the device share.
#pragma once

#include <cstdint>

#include "core/counting.hpp"

namespace mmcc {

// A vertex's first label: of itself and its first few neighbours, the one that a hash puts lowest.
// The lowest number would not do, since an edge list numbers a vertex after whichever named it
// first.
MMCC_HOST_DEVICE constexpr std::uint32_t first_label(std::uint32_t u,
                                                     const std::uint32_t* neighbours,
                                                     std::uint32_t degree) {
  constexpr std::uint32_t kCandidates = 32;
  constexpr std::uint32_t kUnscramble = 0x0e8b2f51;
  static_assert(scramble(kUnscramble) == 1);
  std::uint32_t lowest = scramble(u);
  for (std::uint32_t i = 0; i < (degree < kCandidates ? degree : kCandidates); ++i) {
    const std::uint32_t hash = scramble(neighbours[i]);
    lowest = hash < lowest ? hash : lowest;
  }
  return lowest * kUnscramble;
}

// A vertex's locality group is voted on by this many of its neighbours. Each voter is a cache miss,
// and a few are enough to find a clear community.
inline constexpr std::uint32_t kVoters = 12;

// Votes are tallied by hash, and a collision only costs some locality. There are far more tallies
// than voters, yet few enough to clear for each vertex.
inline constexpr int kTallyBits = 8;

MMCC_HOST_DEVICE constexpr std::uint32_t tally_of(std::uint32_t label) {
  return scramble(label) >> (32 - kTallyBits);
}

// The sizes from low to high are ordered as one.
MMCC_HOST_DEVICE constexpr std::uint32_t floor_in_band(std::uint32_t size, std::uint32_t low,
                                                       std::uint32_t high) {
  return size >= low && size <= high ? low : size;
}

}  // namespace mmcc
