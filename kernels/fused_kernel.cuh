// The kernel of the fused join. A team of threads takes a row, and counts where its wedges lead in
// a hash table. A slot is one word, the column above its count, so a new column costs one atomic.
// A column is listed when its count reaches what a near pair needs, and only those are judged.
#pragma once

#include <type_traits>

#include "pair_job.cuh"
#include "wedges.cuh"

namespace mmcc::gpu {

// A block's tables and lists stay under 32 KB, so that two blocks fit on the smallest GPU.
inline constexpr std::uint32_t kSlotsPerThread = 27;
inline constexpr std::uint32_t kListedPerThread = 8;

// These lanes read one stretch side by side: a sector of memory. It is the smallest team too.
inline constexpr std::uint32_t kGroupLanes = 8;

// Probes are few in a table that is mostly empty, but a table in device memory should stay in
// cache.
inline constexpr std::uint32_t kSharedSlotsPerWedge = 4;
inline constexpr std::uint32_t kGlobalSlotsPerWedge = 2;

// Tables are cleared 16 bytes at a time, so each starts and ends on such a boundary.
struct alignas(16) ClearedBytes {
  std::uint32_t words[4];
};

// With a slot for every column of the window, the table needs no hashing.
__host__ __device__ inline std::uint32_t table_slots(std::uint64_t wanted, std::uint32_t columns) {
  return wanted < columns ? static_cast<std::uint32_t>(wanted) : columns;
}

// One team's table and list for one row.
template <typename Slot, typename Place>
struct CountTable {
  Slot* slots;
  std::uint32_t size;
  bool hashed;
  std::uint32_t count_bits;
  Place* list;
  std::uint32_t list_capacity;
  std::uint32_t* listed;  // Counts on beyond the capacity.

  __device__ std::uint32_t key_of(Slot word) const {
    return static_cast<std::uint32_t>(word >> count_bits);
  }
  __device__ std::uint32_t count_of(Slot word) const {
    return static_cast<std::uint32_t>(word & ((Slot{1} << count_bits) - 1));
  }

  __device__ void clear(std::uint32_t lane, std::uint32_t lanes) const {
    constexpr std::uint32_t kAtOnce = sizeof(ClearedBytes) / sizeof(Slot);
    for (std::uint32_t at = lane * kAtOnce; at < size; at += lanes * kAtOnce)
      *reinterpret_cast<ClearedBytes*>(slots + at) = {};
    if (lane == 0) *listed = 0;
  }

  // The table has more slots than the row has columns, or one for each, so the search ends.
  __device__ void add(std::uint32_t key, std::uint32_t need) const {
    auto at = hashed ? static_cast<std::uint32_t>(std::uint64_t{scramble(key)} * size >> 32) : key;
    const Slot fresh = Slot{key} << count_bits | 1;
    Slot before = atomicCAS(slots + at, Slot{0}, fresh);
    while (before != 0 && key_of(before) != key) {
      at = at + 1 == size ? 0 : at + 1;
      before = atomicCAS(slots + at, Slot{0}, fresh);
    }
    if (before != 0) before = atomicAdd(slots + at, Slot{1});
    if (count_of(before) + 1 != need) return;
    const std::uint32_t place = atomicAdd(listed, 1U);
    if (place < list_capacity) list[place] = static_cast<Place>(at);
  }
};

struct FusedRows {
  PairJob job;
  WedgesView wedges;
  const std::uint32_t* classes;
  std::uint32_t count;
  PairOutput output;
  // For rows that fit no table in shared memory: a table for each block.
  unsigned long long* global_slots;
  std::uint64_t global_stride;
};

// kLanes threads make a team. Teams within a warp keep in step, and one with no row has no wedges.
template <std::uint32_t kLanes, bool kInShared>
struct FusedJoin {
  static constexpr std::uint32_t kTeams = kBlockThreads / kLanes;
  static constexpr std::uint32_t kSlots = kLanes * kSlotsPerThread;
  static constexpr std::uint32_t kListed = kLanes * kListedPerThread;
  using Slot = std::conditional_t<kInShared, std::uint32_t, unsigned long long>;
  using Place = std::conditional_t<kInShared, std::uint16_t, std::uint32_t>;
  using Table = CountTable<Slot, Place>;

  FusedRows rows;

  __device__ void operator()() const {
    const std::uint32_t team = threadIdx.x / kLanes;
    const std::uint32_t lane = threadIdx.x % kLanes;
    for (std::uint64_t first = std::uint64_t{blockIdx.x} * kTeams; first < rows.count;
         first += std::uint64_t{gridDim.x} * kTeams) {
      const bool has_row = first + team < rows.count;
      const std::uint32_t x = rows.classes[has_row ? first + team : first];
      const RowLoad load{has_row ? rows.wedges.loads[x] : 0};
      const Span window = window_of(rows.wedges.side, x, rows.wedges.edges[x]);
      const Table table = table_for(team, load, window.size());
      table.clear(lane, kLanes);
      meet();
      count_wedges(table, x, load, window.begin, lane);
      meet();
      judge_listed(table, x, window.begin, lane);
      meet();
    }
  }

  __device__ static void meet() {
    if constexpr (kLanes > kWarpLanes) {
      __syncthreads();
    } else {
      __syncwarp();
    }
  }

  __device__ Table table_for(std::uint32_t team, RowLoad load, std::uint32_t columns) const {
    __shared__ Place lists[kTeams][kListed];
    __shared__ std::uint32_t listed[kTeams];
    Slot* slots = nullptr;
    std::uint64_t wanted = load.wedges();
    if constexpr (kInShared) {
      __shared__ ClearedBytes tables[kTeams][kSlots * sizeof(Slot) / sizeof(ClearedBytes)];
      slots = reinterpret_cast<Slot*>(tables[team]);
      wanted = table_slots(wanted * kSharedSlotsPerWedge, kSlots);
    } else {
      slots = rows.global_slots + blockIdx.x * rows.global_stride;
      wanted *= kGlobalSlotsPerWedge;
    }
    const std::uint32_t size = table_slots(wanted, columns);
    return {slots,       size,    size < columns, bits_for(load.stretches()),
            lists[team], kListed, listed + team};
  }

  // Each group of lanes takes an equal share of the row's wedges, however long the stretches are.
  __device__ void count_wedges(const Table& table, std::uint32_t x, RowLoad load,
                               std::uint32_t first_column, std::uint32_t lane) const {
    constexpr std::uint32_t kGroups = kLanes / kGroupLanes;
    const std::uint64_t wedges = load.wedges();
    const std::uint32_t group = lane / kGroupLanes;
    const auto begin = static_cast<std::uint32_t>(wedges * group / kGroups);
    const auto end = static_cast<std::uint32_t>(wedges * (group + 1) / kGroups);
    if (begin == end) return;
    const Stretch* next = rows.wedges.stretches + rows.wedges.starts[x];
    for (std::uint32_t length = kGroups == 1 ? 1 : load.stretches(); length > 1;) {
      const std::uint32_t half = length / 2;
      next += next[half - 1].end <= begin ? half : 0;
      length -= half;
    }
    Stretch stretch = *next;
    for (std::uint32_t wedge = begin + lane % kGroupLanes; wedge < end; wedge += kGroupLanes) {
      while (wedge >= stretch.end) stretch = *++next;
      const std::uint32_t y = rows.wedges.holders[wedge + stretch.shift];
      table.add(y - first_column, rows.wedges.needs[y < x ? y : x]);
    }
  }

  // If the list has overflowed, much of the table is on it, and the whole table is judged.
  __device__ void judge_listed(const Table& table, std::uint32_t x, std::uint32_t first_column,
                               std::uint32_t lane) const {
    const bool overflowed = *table.listed > kListed;
    const std::uint32_t count = overflowed ? table.size : *table.listed;
    std::int64_t gained = 0;
    std::uint32_t near = 0;
    for (std::uint32_t i = lane; __any_sync(kAllLanes, i < count) != 0; i += kLanes) {
      const Slot word = i < count ? table.slots[overflowed ? i : table.list[i]] : 0;
      const std::uint32_t y = first_column + table.key_of(word);
      const Verdict verdict = word != 0 ? rows.job.judge(x, y, table.count_of(word)) : Verdict{};
      gained += verdict.row_gain;
      near += verdict.near() ? 1 : 0;
      rows.output.push(x, y, verdict);
    }
    add_to_row(rows.job.request.scores, x, gained);
    add_to_row(rows.job.request.ball_sizes, x, near);
  }

  // With one atomic for each warp of the team.
  template <typename T>
  __device__ static void add_to_row(T* totals, std::uint32_t x, T amount) {
    constexpr std::uint32_t kSummed = kLanes < kWarpLanes ? kLanes : kWarpLanes;
    if (totals == nullptr || __any_sync(kAllLanes, amount != 0) == 0) return;
    for (int flip = 1; flip < static_cast<int>(kSummed); flip *= 2)
      amount += __shfl_xor_sync(kAllLanes, amount, flip);
    if (threadIdx.x % kSummed == 0 && amount != 0) atomic_add(totals + x, amount);
  }
};

}  // namespace mmcc::gpu
