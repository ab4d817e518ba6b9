// Counts and orders that the host and the device share. N[u] is u with its neighbours.
#pragma once

#include <cstdint>

#ifdef __CUDACC__
#define MMCC_HOST_DEVICE __host__ __device__
#else
#define MMCC_HOST_DEVICE
#endif

namespace mmcc {

// |N[u] Δ N[v]|, from the sizes of the closed neighbourhoods and of their intersection.
MMCC_HOST_DEVICE constexpr std::uint32_t difference_of(std::uint32_t size_u, std::uint32_t size_v,
                                                       std::uint32_t common) {
  return size_u + size_v - 2 * common;
}

// The order in which rounding picks centres: the highest score, then the earliest vertex.
struct Key {
  std::int64_t score;
  std::uint32_t vertex;
};

MMCC_HOST_DEVICE constexpr bool outranks(Key a, Key b) {
  return a.score != b.score ? a.score > b.score : a.vertex < b.vertex;
}

// One to one, and its high bits depend on all of x. The factor is 2^32 over the golden ratio.
MMCC_HOST_DEVICE constexpr std::uint32_t scramble(std::uint32_t x) { return x * 0x9e3779b1U; }

// Cut edges plus unlike cluster mates, where inside = |N[u] ∩ C(u)|.
MMCC_HOST_DEVICE constexpr std::uint32_t disagreements_of(std::uint32_t size,
                                                          std::uint32_t cluster_size,
                                                          std::uint32_t inside) {
  return difference_of(size, cluster_size, inside);
}

}  // namespace mmcc
