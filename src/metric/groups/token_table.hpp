// A small hash table from vertices to numbers, for one thread.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "core/counting.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

class TokenTable {
 public:
  // Empties it, with room for that many vertices. Spare slots save mispredicted branches.
  void reset(std::size_t count) {
    constexpr std::size_t kCachedSlots = 4096;
    const std::size_t slots =
        std::bit_ceil(count < kCachedSlots / 4 ? 4 * count + 2 : count + count / 2);
    shift_ = 32 - std::countr_zero(slots);
    slots_.assign(slots, {0, 0});
  }

  // Starts at 0.
  std::uint32_t& operator[](Vertex w) {
    std::size_t i = scramble(w) >> shift_;
    while (slots_[i].key != 0 && slots_[i].key != w + 1) i = (i + 1) & (slots_.size() - 1);
    slots_[i].key = w + 1;
    return slots_[i].value;
  }

 private:
  struct Slot {
    std::uint32_t key;
    std::uint32_t value;
  };

  std::vector<Slot> slots_;
  int shift_ = 0;
};

}  // namespace mmcc
