#include "balls.cuh"

#include "entries.cuh"
#include "primitives.cuh"

namespace mmcc::gpu {
namespace {

struct PlaceEnds {
  const FoundPair* pairs;
  std::uint64_t* cursors;
  std::uint32_t* ids;
  std::uint32_t* differences;

  __device__ void operator()(std::uint64_t i) const {
    const FoundPair pair = pairs[i];
    place(pair.row, pair.column, pair.difference);
    place(pair.column, pair.row, pair.difference);
  }
  __device__ void place(std::uint32_t x, std::uint32_t y, std::uint32_t difference) const {
    const std::uint64_t at = atomic_add(cursors + x, std::uint64_t{1});
    ids[at] = y;
    differences[at] = difference;
  }
};

struct SetOwnScores {
  GraphView graph;
  std::int64_t full;
  std::int64_t* scores;

  __device__ void operator()(std::uint64_t index) const {
    const auto x = static_cast<std::uint32_t>(index);
    scores[x] = full + (graph.weight(x) - 1) * gain(full, graph.twin_distance(x));
  }
};

struct AddGains {
  GraphView graph;
  BallsView balls;
  std::int64_t full;
  std::int64_t* scores;

  __device__ void operator()(std::uint32_t x, std::uint64_t entry) const {
    std::int64_t gained = 0;
    if (x != kNone) {
      const std::uint32_t y = balls.ids[entry];
      gained = gain(full, graph.distance(x, y, balls.differences[entry])) * graph.weight(y);
    }
    add_by_row(scores, x, gained);
  }
};

}  // namespace

Balls list_balls(const Stream& stream, const GraphView& graph,
                 const std::vector<Buffer<FoundPair>>& chunks) {
  const TraceRange trace("mmcc: balls");
  auto offsets = stream.zeros<std::uint64_t>(graph.class_count + std::uint64_t{1});
  std::uint64_t total = 0;
  for (const auto& chunk : chunks) {
    total += 2 * chunk.size();
    for_each_index(stream, chunk.size(), CountEnds<std::uint64_t>{chunk.data(), offsets.data()});
  }
  exclusive_scan(stream, offsets.data(), offsets.size());
  const auto cursors = stream.clone(offsets.data(), graph.class_count);
  Balls balls{std::move(offsets), stream.allocate<std::uint32_t>(total),
              stream.allocate<std::uint32_t>(total)};
  for (const auto& chunk : chunks) {
    for_each_index(
        stream, chunk.size(),
        PlaceEnds{chunk.data(), cursors.data(), balls.ids.data(), balls.differences.data()});
  }
  return balls;
}

Buffer<std::int64_t> own_scores(const Stream& stream, const GraphView& graph, Fraction r1) {
  auto scores = stream.allocate<std::int64_t>(graph.class_count);
  for_each_index(stream, graph.class_count, SetOwnScores{graph, scaled(r1), scores.data()});
  return scores;
}

Buffer<std::int64_t> sum_scores(const Stream& stream, const GraphView& graph, const Balls& balls,
                                Fraction r1) {
  Buffer<std::int64_t> scores = own_scores(stream, graph, r1);
  for_each_entry(stream, balls.offsets.data(), graph.class_count, balls.ids.size(),
                 AddGains{graph, balls.view(), scaled(r1), scores.data()});
  return scores;
}

}  // namespace mmcc::gpu
