#include "metric/near_pairs.hpp"

#include <algorithm>
#include <atomic>
#include <deque>

namespace mmcc {
namespace {

// Chunks double from the small size to the large one, so that growth never copies.
constexpr std::size_t kSmallChunk = std::size_t{1} << 12;
constexpr std::size_t kLargeChunk = std::size_t{1} << 20;

// One thread's finds, on a cache line of its own.
struct alignas(64) Collector {
  void add(ClassId x, std::span<const NearClass> others) {
    if (chunks.empty() || chunks.back().size() + others.size() > chunks.back().capacity()) {
      const std::size_t capacity = chunks.empty() ? kSmallChunk : 2 * chunks.back().capacity();
      chunks.emplace_back().reserve(std::max(others.size(), std::min(capacity, kLargeChunk)));
    }
    Array<NearClass>& chunk = chunks.back();
    chunk.resize(chunk.size() + others.size());
    NearClass* first = chunk.data() + chunk.size() - others.size();
    std::ranges::copy(others, first);
    runs.push_back({x, static_cast<std::uint32_t>(others.size()), first});
  }

  std::vector<Array<NearClass>> chunks;
  std::deque<PairRun> runs;
  std::uint64_t unreported_bytes = 0;
};

}  // namespace

NearPairs collect_near_pairs(Context& context, const std::function<void(const PairSink&)>& produce,
                             std::uint64_t room) {
  std::vector<Collector> collectors(context.threads());
  std::atomic<std::uint64_t> used = 0;
  // Each thread reports its use in steps, to keep off the shared counter.
  const std::uint64_t step = std::min<std::uint64_t>(1U << 16, room / 16 / collectors.size());
  produce([&](ClassId x, std::span<const NearClass> others, int worker) {
    std::uint64_t& bytes = collectors[worker].unreported_bytes;
    bytes += stored_bytes(1, others.size());
    if (bytes > step && (used += std::exchange(bytes, 0)) > room) throw TooManyPairs();
    collectors[worker].add(x, others);
  });
  NearPairs near;
  std::vector<std::size_t> runs_before{0};
  for (Collector& collector : collectors) {
    runs_before.push_back(runs_before.back() + collector.runs.size());
    for (Array<NearClass>& chunk : collector.chunks) {
      near.count += chunk.size();
      near.storage.push_back(std::move(chunk));
    }
  }
  near.runs.resize(runs_before.back());
  context.run_tasks(collectors.size(), [&](std::size_t i, int) {
    std::copy(collectors[i].runs.begin(), collectors[i].runs.end(),
              near.runs.data() + runs_before[i]);
  });
  return near;
}

Rows<NearClass> list_balls(Context& context, const NearPairs& near, ClassId class_count) {
  return group_by_row<NearClass>(
      context, class_count, near.runs.size(), 2 * near.count,
      [&](std::size_t begin, std::size_t end, auto emit) {
        for (const PairRun& run : std::span(near.runs).subspan(begin, end - begin)) {
          for (const NearClass other : run.others()) {
            emit(run.id, other);
            emit(other.id, NearClass{run.id, other.difference});
          }
        }
      });
}

}  // namespace mmcc
