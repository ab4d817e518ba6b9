#include "join.cuh"

#include <algorithm>

#include "routes.cuh"

namespace mmcc::gpu {
namespace {

// A pair as found, and its two entries in the balls, are all held at one moment.
constexpr std::uint64_t kBytesPerPair = sizeof(FoundPair) + 16;

// Each pair once, in one chunk for each step that had any.
std::vector<Buffer<FoundPair>> find_pairs(const Stream& stream, const GraphView& graph,
                                          const DeviceInput& input, Buffer<std::int64_t>& scores) {
  const TraceRange trace("mmcc: near pairs");
  Routes routes(stream, graph, input);
  std::vector<Buffer<FoundPair>> chunks;
  const auto keep = [&](const FoundPair* pairs, std::uint64_t count) {
    try {
      chunks.push_back(stream.clone(pairs, count));
    } catch (const Exhausted&) {
      throw TooManyPairs();
    }
  };
  PairCollector collector{keep, std::min(input.max_pairs, stream.free_memory() / kBytesPerPair)};
  try {
    routes.lower_triangle(routes.preferred(), {input.rows_begin, input.rows_end},
                          {input.radius, scaled(input.r1), scores.data(), nullptr, nullptr},
                          collector);
  } catch (const Exhausted&) {
    // The index came after the limit was set, so the pairs may have taken the room for a step.
    if (chunks.empty()) throw;
    throw TooManyPairs();
  }
  return chunks;
}

}  // namespace

Balls find_balls(const Stream& stream, const GraphView& graph, const DeviceInput& input,
                 Buffer<std::int64_t>& scores) {
  const std::vector<Buffer<FoundPair>> chunks = find_pairs(stream, graph, input, scores);
  try {
    return list_balls(stream, graph, chunks);
  } catch (const Exhausted&) {
    throw TooManyPairs();
  }
}

}  // namespace mmcc::gpu
