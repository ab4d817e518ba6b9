// Stores the pairs that a join finds. Each thread appends to chunks of its own, which are kept as
// they are, so storing takes no lock and no pair is moved.
#include "metric/balls/near_pairs.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <deque>

namespace mmcc {
namespace {

// Chunks double from the small size to the large one, so that growth never copies.
constexpr std::size_t kSmallChunk = std::size_t{1} << 12;
constexpr std::size_t kLargeChunk = std::size_t{1} << 20;

// Each thread reports its use in steps, to keep off the shared counter. Together they leave at most
// one part in kUnreportedShare of the room unreported.
constexpr std::uint64_t kMaxReportStep = std::uint64_t{1} << 16;
constexpr std::uint64_t kUnreportedShare = 16;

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
  std::uint64_t unreported_pairs = 0;
};

}  // namespace

NearPairs collect_near_pairs(Context& context, const std::function<void(const PairSink&)>& produce,
                             std::uint64_t room, std::uint64_t max_pairs) {
  std::vector<Collector> collectors(context.threads());
  std::atomic<std::uint64_t> used = 0;
  std::atomic<std::uint64_t> pairs = 0;
  const std::uint64_t step =
      std::min<std::uint64_t>(kMaxReportStep, room / kUnreportedShare / collectors.size());
  produce([&](ClassId x, std::span<const NearClass> others, int worker) {
    assert(std::ranges::find(others, x, &NearClass::id) == others.end());
    std::uint64_t& bytes = collectors[worker].unreported_bytes;
    bytes += stored_bytes(1, others.size());
    if (bytes > step && (used += std::exchange(bytes, 0)) > room) throw TooManyPairs();
    collectors[worker].add(x, others);
    std::uint64_t& found = collectors[worker].unreported_pairs;
    found += others.size();
    if (found > kSmallChunk && (pairs += std::exchange(found, 0)) > max_pairs) throw OverBudget();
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
  if (near.count > max_pairs) throw OverBudget();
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
