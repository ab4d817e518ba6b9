// Device helpers: searches, and sums and pushes that a warp makes together.
#pragma once

#include <cstdint>

#include "launch.cuh"

namespace mmcc::gpu {

inline constexpr std::uint32_t kAllLanes = 0xffffffff;
inline constexpr std::uint32_t kNone = 0xffffffff;

__device__ inline std::uint32_t lane_id() { return threadIdx.x % kWarpLanes; }

// Returns the value before. A negative amount wraps, which subtracts.
template <typename T>
__device__ T atomic_add(T* place, T amount) {
  if constexpr (sizeof(T) == sizeof(unsigned long long)) {
    return static_cast<T>(atomicAdd(reinterpret_cast<unsigned long long*>(place),
                                    static_cast<unsigned long long>(amount)));
  } else {
    return atomicAdd(place, amount);
  }
}

// The first index in [low, high) whose value is not below value, or high.
template <typename T>
__device__ std::uint64_t first_not_below(const T* values, std::uint64_t low, std::uint64_t high,
                                         std::uint64_t value) {
  while (low < high) {
    const std::uint64_t middle = low + (high - low) / 2;
    if (static_cast<std::uint64_t>(values[middle]) < value) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// The lowest lane of a mask that is not empty.
__device__ inline int first_lane(std::uint32_t lanes) { return __ffs(static_cast<int>(lanes)) - 1; }

// A place at the end of a list for each lane that wants one, in the order of the lanes and for one
// atomic. The whole warp calls it, with the same list.
template <typename Length>
__device__ Length claim_by_warp(Length* length, bool wanted) {
  const std::uint32_t lanes = __ballot_sync(kAllLanes, wanted);
  if (lanes == 0) return 0;
  const Length start = lane_id() == 0 ? atomic_add(length, static_cast<Length>(__popc(lanes))) : 0;
  return __shfl_sync(kAllLanes, start, 0) + __popc(lanes & ((1U << lane_id()) - 1));
}

template <typename T, typename Length>
__device__ void push_by_warp(T* list, Length* length, bool wanted, const T& value) {
  const Length place = claim_by_warp(length, wanted);
  if (wanted) list[place] = value;
}

// Adds each lane's amount to totals[row], with one atomic for each run of lanes that share a row.
// The whole warp calls it, with equal rows side by side; a lane with no row gives an amount of 0.
template <typename T>
__device__ void add_by_row(T* totals, std::uint32_t row, T amount) {
  if (__any_sync(kAllLanes, amount != 0) == 0) return;
  const bool first = __shfl_up_sync(kAllLanes, row, 1) != row || lane_id() == 0;
  const std::uint32_t firsts_after = __ballot_sync(kAllLanes, first) >> lane_id() >> 1;
  for (std::uint32_t step = 1; step < kWarpLanes; step *= 2) {
    const T later = __shfl_down_sync(kAllLanes, amount, step);
    const bool same_run = (firsts_after & ((1U << step) - 1)) == 0;
    if (lane_id() + step < kWarpLanes && same_run) amount += later;
  }
  if (first && amount != 0) atomic_add(totals + row, amount);
}

}  // namespace mmcc::gpu
