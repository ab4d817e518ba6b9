#include "join.cuh"

#include <algorithm>
#include <optional>

#include "blocks.cuh"

namespace mmcc::gpu {
namespace {

// A pair as found, and its two entries in the balls, are all held at one moment.
constexpr std::uint64_t kBytesPerPair = sizeof(FoundPair) + 16;

// Each pair once, in one chunk for each block that had any.
std::vector<Buffer<FoundPair>> find_pairs(const Stream& stream, const GraphView& graph,
                                          const DeviceInput& input, Buffer<std::int64_t>& scores) {
  const TraceRange trace("mmcc: near pairs");
  const TokenRows rows = neighbourhood_rows(stream, graph, input.sizes);
  FusedJob job{graph, input.radius, scaled(input.r1), scores.data(), {}};
  std::optional<TokenRows> samples;
  if (input.estimator) {
    samples = sample_rows(stream, graph, input);
    job.samples = {*input.estimator, samples->offsets.data(), samples->tokens.data(), true};
  }
  BlockedProduct product(stream, input, samples ? *samples : rows);
  const std::uint64_t max_pairs = std::min(input.max_pairs, free_memory() / kBytesPerPair);
  std::uint64_t total = 0;
  std::vector<Buffer<FoundPair>> chunks;
  product.lower_triangle(rows, job, [&](const FoundPair* pairs, std::uint32_t count) {
    total += count;
    if (total > max_pairs) throw TooManyPairs();
    try {
      chunks.push_back(stream.clone(pairs, count));
    } catch (const Exhausted&) {
      throw TooManyPairs();
    }
  });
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
