// Cuts the rows into batches of bounded work, and bins each batch's rows by the team that they
// need. Every row's wedges are known beforehand, so no table can overflow. Only the output can:
// the kernel counts on, and the batch runs again with enough room and without the scores.
#include "fused.cuh"

#include <algorithm>
#include <array>
#include <utility>

#include "fused_kernel.cuh"

namespace mmcc::gpu {
namespace {

// The host polls between batches, and a display's watchdog allows a launch about two seconds.
constexpr std::uint64_t kMaxBatchWedges = std::uint64_t{1} << 28;

// Few wedges end in a near pair, so a batch first gets room for no more pairs than this.
constexpr std::uint64_t kFirstCapacity = std::uint64_t{1} << 24;

// Beyond this many wedges for each lane, a row is worth the barriers of a larger team.
constexpr std::uint32_t kMaxWedgesPerGroupLane = 16;
constexpr std::uint32_t kMaxWedgesPerWarpLane = 128;

// Blocks with tables in device memory, which more of would only push out of the cache.
constexpr std::uint64_t kGlobalBlocksPerMultiprocessor = 2;

enum Bin : std::uint8_t { kGroupBin, kWarpBin, kBlockBin, kGlobalBin, kBinCount };

Bin bin_of(RowLoad load, std::uint32_t columns) {
  // A count is at most the number of stretches, and shares a word with its column.
  if (bits_for(columns - 1) + bits_for(load.stretches()) > 32) return kGlobalBin;
  // A hashed table is at most three quarters full, even if no two wedges meet.
  const auto fits = [&](std::uint32_t lanes) {
    const std::uint32_t slots = lanes * kSlotsPerThread;
    return columns <= slots || load.wedges() <= slots / 4 * 3;
  };
  if (fits(kGroupLanes) && load.wedges() <= kGroupLanes * kMaxWedgesPerGroupLane) return kGroupBin;
  if (fits(kWarpLanes) && load.wedges() <= kWarpLanes * kMaxWedgesPerWarpLane) return kWarpBin;
  return fits(kBlockThreads) ? kBlockBin : kGlobalBin;
}

struct Batch {
  std::span<const std::uint32_t> classes;
  std::uint64_t capacity = 0;  // The pairs that it is known to have, or 0.
  bool summed = false;         // Whether its scores and ball sizes have been added.
};

struct BinnedRows {
  std::array<std::vector<std::uint32_t>, kBinCount> bins;
  std::uint64_t wedges = 0;
  std::uint64_t most_pairs = 0;
  std::uint64_t global_stride = 0;
};

// The last classes have the most work, and go first.
BinnedRows bin_rows(const Wedges& wedges, std::span<const std::uint32_t> classes) {
  BinnedRows rows;
  for (std::size_t i = classes.size(); i-- != 0;) {
    const std::uint32_t x = classes[i];
    const RowLoad load = wedges.load(x);
    if (load.wedges() == 0) continue;
    const std::uint32_t columns = wedges.window(x).size();
    const Bin bin = bin_of(load, columns);
    rows.bins[bin].push_back(x);
    rows.wedges += load.wedges();
    rows.most_pairs += std::min(load.wedges(), columns);
    if (bin != kGlobalBin) continue;
    const std::uint64_t slots =
        table_slots(std::uint64_t{load.wedges()} * kGlobalSlotsPerWedge, columns);
    // An even number of slots ends on the boundary that clearing needs.
    rows.global_stride = std::max(rows.global_stride, slots + slots % 2);
  }
  return rows;
}

// All that a batch allocates, so that it can still be split if the device refuses.
struct BatchMemory {
  Staging staging;
  Buffer<std::uint32_t> classes;
  Buffer<unsigned long long> tables;
};

BatchMemory allocate_batch(const Stream& stream, const BinnedRows& rows, std::uint64_t capacity,
                           std::uint64_t table_bytes) {
  std::vector<std::uint32_t> classes;
  for (const auto& bin : rows.bins) classes.insert(classes.end(), bin.begin(), bin.end());
  BatchMemory memory{{stream, capacity}, stream.upload<std::uint32_t>(classes), {}};
  if (rows.global_stride == 0) return memory;
  const std::uint64_t affordable = table_bytes / sizeof(unsigned long long) / rows.global_stride;
  const std::uint64_t blocks =
      std::min({std::uint64_t{rows.bins[kGlobalBin].size()}, std::max(affordable, std::uint64_t{1}),
                kGlobalBlocksPerMultiprocessor * stream.multiprocessors()});
  memory.tables = stream.allocate<unsigned long long>(blocks * rows.global_stride);
  return memory;
}

void launch_bins(const Stream& stream, const WedgesView& wedges, const PairJob& job,
                 const BinnedRows& rows, const BatchMemory& memory) {
  const std::uint32_t* classes = memory.classes.data();
  const auto next = [&](Bin bin) {
    const auto count = static_cast<std::uint32_t>(rows.bins[bin].size());
    return FusedRows{job,
                     wedges,
                     std::exchange(classes, classes + count),
                     count,
                     memory.staging.output(),
                     memory.tables.data(),
                     rows.global_stride};
  };
  launch(stream, rows.bins[kGroupBin].size() * kGroupLanes,
         FusedJoin<kGroupLanes, true>{next(kGroupBin)});
  launch(stream, rows.bins[kWarpBin].size() * kWarpLanes,
         FusedJoin<kWarpLanes, true>{next(kWarpBin)});
  launch(stream, rows.bins[kBlockBin].size() * kBlockThreads,
         FusedJoin<kBlockThreads, true>{next(kBlockBin)});
  if (rows.global_stride == 0) return;
  launch(stream, memory.tables.size() / rows.global_stride * kBlockThreads,
         FusedJoin<kBlockThreads, false>{next(kGlobalBin)});
}

// A row with more wedges than a batch may have is a batch of its own.
std::vector<Batch> cut_batches(const Wedges& wedges, std::span<const std::uint32_t> classes) {
  std::vector<Batch> batches;
  for (std::size_t begin = 0, end = 0; begin < classes.size(); begin = end) {
    std::uint64_t work = wedges.load(classes[end++]).wedges();
    while (end < classes.size() && work + wedges.load(classes[end]).wedges() <= kMaxBatchWedges)
      work += wedges.load(classes[end++]).wedges();
    batches.push_back({classes.subspan(begin, end - begin)});
  }
  return batches;
}

}  // namespace

void run_fused(const Stream& stream, const Wedges& wedges, const PairJob& job,
               std::span<const std::uint32_t> classes, const StepLimits& limits,
               PairCollector& collector) {
  const TraceRange trace("mmcc: fused join");
  PairJob without_sums = job;
  without_sums.request.scores = nullptr;
  without_sums.request.ball_sizes = nullptr;
  std::vector<Batch> pending = cut_batches(wedges, classes);
  const auto halve = [&](const Batch& batch) {
    const std::size_t half = batch.classes.size() / 2;
    pending.push_back({batch.classes.first(half), 0, batch.summed});
    pending.push_back({batch.classes.subspan(half), 0, batch.summed});
  };
  while (!pending.empty()) {
    Batch batch = pending.back();
    pending.pop_back();
    const BinnedRows rows = bin_rows(wedges, batch.classes);
    if (rows.wedges == 0) continue;
    limits.poll();
    // The output and the tables in device memory each get half.
    const std::uint64_t bytes = limits.bytes(stream) / 2;
    const std::uint64_t room = bytes / sizeof(FoundPair);
    if (batch.capacity == 0 && collector.consume)
      batch.capacity = std::min({rows.most_pairs, room, kFirstCapacity});
    std::optional<BatchMemory> memory;
    try {
      memory = allocate_batch(stream, rows, batch.capacity, bytes);
    } catch (const Exhausted&) {
      if (batch.classes.size() == 1) throw;
      halve(batch);
      continue;
    }
    launch_bins(stream, wedges.view(), batch.summed ? without_sums : job, rows, *memory);
    const std::uint64_t found = stream.read(memory->staging.count.data());
    if (found <= batch.capacity || !collector.consume) {
      collector.take(memory->staging, found);
      continue;
    }
    collector.require_room(found);
    const Batch again{batch.classes, found, true};
    if (found <= room || batch.classes.size() == 1) {
      pending.push_back(again);
    } else {
      halve(again);
    }
  }
}

}  // namespace mmcc::gpu
