#include "metric/near_pairs.hpp"

#include <algorithm>

namespace mmcc {
namespace {

// Chunks double from the small size to the large one, a whole number of huge pages, so that
// growth never copies.
constexpr std::size_t kSmallChunk = std::size_t{1} << 12;
constexpr std::size_t kLargeChunk = std::size_t{1} << 19;

using Chunks = std::vector<Array<ClassPair>>;

void append(Chunks& chunks, std::span<const ClassPair> pairs) {
  while (!pairs.empty()) {
    if (chunks.empty() || chunks.back().size() == chunks.back().capacity()) {
      const std::size_t capacity = chunks.empty() ? kSmallChunk : 2 * chunks.back().size();
      chunks.emplace_back().reserve(std::min(capacity, kLargeChunk));
    }
    Array<ClassPair>& chunk = chunks.back();
    const std::size_t filled = chunk.size();
    const std::size_t taken = std::min(pairs.size(), chunk.capacity() - filled);
    chunk.resize(filled + taken);
    std::copy_n(pairs.begin(), taken, chunk.data() + filled);
    pairs = pairs.subspan(taken);
  }
}

}  // namespace

NearPairs find_near_pairs(Context& context, const JoinTask& task) {
  std::vector<Chunks> found(context.threads());
  join(context, task,
       [&](std::span<const ClassPair> pairs, int worker) { append(found[worker], pairs); });

  std::vector<std::span<const ClassPair>> slices;
  std::uint64_t total = 0;
  for (const Chunks& chunks : found) {
    for (const std::span<const ClassPair> chunk : chunks) {
      total += chunk.size();
      for (std::size_t at = 0; at < chunk.size(); at += kSmallChunk) {
        slices.push_back(chunk.subspan(at, std::min(kSmallChunk, chunk.size() - at)));
      }
    }
  }
  return group_by_row<NearClass>(context, task.classes.count(), slices.size(), 2 * total,
                                 [&](std::size_t begin, std::size_t end, auto emit) {
                                   for (std::size_t slice = begin; slice < end; ++slice) {
                                     for (const auto [x, y, difference] : slices[slice]) {
                                       emit(x, NearClass{y, difference});
                                       emit(y, NearClass{x, difference});
                                     }
                                   }
                                 });
}

}  // namespace mmcc
