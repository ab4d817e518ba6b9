// The rules of lowering the total that the host and the device share. See lower_total.cpp.
#pragma once

#include <cstdint>

#include "core/counting.hpp"

namespace mmcc {

// The gain, and then a scrambled vertex, since ties in order would form chains.
MMCC_HOST_DEVICE constexpr std::uint64_t rank_of_move(std::uint32_t gain, std::uint32_t vertex) {
  return (std::uint64_t{gain} << 32) | scramble(vertex);
}

// In another cluster, a vertex would disagree at least with the neighbours that it has left behind.
// offset is that of partition.hpp.
MMCC_HOST_DEVICE constexpr bool may_gain_by_moving(std::uint32_t degree, std::int32_t offset,
                                                   std::uint32_t disagreements) {
  return disagreements > (degree - 1 - static_cast<std::uint32_t>(offset)) / 2;
}

// A step in which fewer than one proposal in 16 stands has a queue at a few large clusters. Those
// vertices then move one after another.
constexpr bool forms_queue(std::uint64_t winners, std::uint64_t proposals) {
  constexpr std::uint64_t kQueueRatio = 16;
  return kQueueRatio * winners < proposals;
}

}  // namespace mmcc
