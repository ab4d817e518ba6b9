// The wedges of each class on one side: the stretches of the index lists that lie in its window.
#pragma once

#include <vector>

#include "join_index.cuh"

namespace mmcc::gpu {

// Wedges are numbered in 32 bits, as are the entries that they lead to. The rest is room to step.
inline constexpr std::uint64_t kMaxWedgeEntries = 0xffff0000;

// A row's wedges are numbered through its stretches, none of which is empty. Wedge i is in the
// first stretch whose end is above i, and leads to holders[i + shift], modulo 2^32.
struct alignas(8) Stretch {
  std::uint32_t shift;
  std::uint32_t end;
};

// A row's numbers of stretches and of wedges, in one word so that one atomic adds to both.
struct RowLoad {
  std::uint64_t word;

  __host__ __device__ static RowLoad one_stretch(std::uint32_t wedges) {
    return {std::uint64_t{1} << 32 | wedges};
  }
  __host__ __device__ std::uint32_t stretches() const {
    return static_cast<std::uint32_t>(word >> 32);
  }
  __host__ __device__ std::uint32_t wedges() const { return static_cast<std::uint32_t>(word); }
};

// The classes that x can be near, where edge is the far end of its window.
__host__ __device__ inline Span window_of(Side side, std::uint32_t x, std::uint32_t edge) {
  return side == Side::kEarlier ? Span{edge, x} : Span{x + 1, edge};
}

struct WedgesView {
  Side side;
  const std::uint32_t* edges;
  const std::uint64_t* loads;
  const std::uint64_t* starts;  // Of each class's stretches.
  const Stretch* stretches;
  const std::uint32_t* holders;
  const std::uint8_t* needs;
};

class Wedges {
 public:
  // Refers to the index, which has at most kMaxWedgeEntries entries. It waits once.
  Wedges(JoinIndex& index, Side side, std::span<const std::uint32_t> window_begins);

  const WedgesView& view() const { return view_; }
  RowLoad load(std::uint32_t x) const { return {host_loads_[x]}; }
  Span window(std::uint32_t x) const { return window_of(view_.side, x, host_edges_[x]); }

 private:
  std::vector<std::uint32_t> host_edges_;
  std::vector<std::uint64_t> host_loads_;
  Buffer<std::uint32_t> edges_;
  Buffer<std::uint64_t> loads_;
  Buffer<Stretch> stretches_;
  WedgesView view_{};
};

}  // namespace mmcc::gpu
