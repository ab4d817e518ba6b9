// What every route does with a count: from the count to a distance, a near pair and its scores.
#pragma once

#include <functional>
#include <limits>

#include "join_index.cuh"

namespace mmcc::gpu {

struct RowsView {
  const std::uint64_t* offsets;
  const std::uint32_t* tokens;

  __device__ bool holds(std::uint32_t x, std::uint32_t token) const {
    const std::uint32_t* row = tokens + offsets[x];
    std::uint32_t at = 0;
    for (auto length = static_cast<std::uint32_t>(offsets[x + 1] - offsets[x]); length > 1;) {
      const std::uint32_t half = length / 2;
      at += row[at + half] <= token ? half : 0;
      length -= half;
    }
    return row[at] == token;
  }
};

// What a caller wants of the near pairs. Any pointer may be null.
struct PairRequest {
  Fraction radius;
  std::int64_t full;              // scaled(r1)
  std::int64_t* scores;           // Added to.
  std::uint32_t* ball_sizes;      // Added to.
  const std::uint8_t* forgotten;  // The columns to leave out.
};

// The row's share is left to the caller, who can sum it over many columns first.
struct Verdict {
  std::uint32_t difference = Estimator::kFar;
  std::int64_t row_gain = 0;

  __device__ bool near() const { return difference != Estimator::kFar; }
};

struct PairJob {
  GraphView graph;
  PairRequest request;
  RowsView neighbourhoods;
  RowsView samples;  // Null for the exact metric.
  Estimator estimator;
  FilterView filter;  // That of the counts.

  // count is how many of the earlier class's kept probes the later class holds.
  __device__ Verdict judge(std::uint32_t row, std::uint32_t column, std::uint32_t count) const {
    if (request.forgotten != nullptr && request.forgotten[column] != 0) return {};
    Verdict verdict{difference(row < column ? row : column, row < column ? column : row, count)};
    if (!verdict.near()) return verdict;
    if (request.ball_sizes != nullptr) atomic_add(request.ball_sizes + column, 1U);
    if (request.scores == nullptr) return verdict;
    const std::int64_t gained = gain(request.full, graph.distance(row, column, verdict.difference));
    if (gained == 0) return verdict;
    atomic_add(request.scores + column, gained * graph.weight(row));
    verdict.row_gain = gained * graph.weight(column);
    return verdict;
  }

  // The tokens left out are taken to be shared, and struck off only while the pair may be near:
  // first by the later class's sketch, which settles most pairs, and then by its row.
  __device__ std::uint32_t difference(std::uint32_t early, std::uint32_t late,
                                      std::uint32_t count) const {
    const std::uint32_t early_size = graph.sizes[early];
    const std::uint32_t late_size = graph.sizes[late];
    const bool sampled = samples.offsets != nullptr;
    // The tests of Estimator::may_be_near() and of required_common(), as shared · scale ≥ goal.
    const std::uint32_t similar = request.radius.denominator - request.radius.numerator;
    const std::uint64_t scale = std::uint64_t{request.radius.denominator} + (sampled ? 0 : similar);
    const std::uint64_t goal =
        std::uint64_t{sampled ? estimator.sample_size(early_size) : early_size + late_size} *
        similar;
    const std::uint32_t unknown = filter.cuts == nullptr ? 0 : filter.left_counts[early];
    std::uint32_t shared = count + unknown;
    if (shared * scale < goal) return Estimator::kFar;
    if (unknown != 0) {
      const std::uint32_t* tokens = filter.left_tokens + filter.left_starts[early];
      const auto survives = [&](auto may_hold) {
        shared = count + unknown;
        for (std::uint32_t i = 0; i < unknown; ++i) {
          if (!may_hold(tokens[i]) && --shared * scale < goal) return false;
        }
        return true;
      };
      const std::uint32_t* sketch = sampled ? nullptr : filter.sketches + filter.left_starts[late];
      const auto in_sketch = [&](std::uint32_t token) {
        const SketchBit bit(token, late_size);
        return (sketch[bit.word] & bit.mask) != 0;
      };
      const auto in_row = [&](std::uint32_t token) { return neighbourhoods.holds(late, token); };
      if ((!sampled && !survives(in_sketch)) || !survives(in_row)) return Estimator::kFar;
    }
    return sampled ? estimate(early, late, shared) : difference_of(early_size, late_size, shared);
  }

  __device__ std::uint32_t estimate(std::uint32_t early, std::uint32_t late,
                                    std::uint32_t early_hits) const {
    std::uint32_t late_hits = 0;
    for (std::uint64_t at = samples.offsets[late]; at < samples.offsets[late + 1]; ++at)
      late_hits += neighbourhoods.holds(early, samples.tokens[at]) ? 1 : 0;
    const bool positive = estimator.rounds_off &&
                          neighbourhoods.holds(early, graph.members[graph.member_offsets[late]]);
    return estimator.estimate(graph.sizes[early], graph.sizes[late], early_hits, late_hits,
                              positive, request.radius);
  }
};

// Where a kernel writes near pairs. It counts them all, and drops those beyond the capacity.
struct PairOutput {
  FoundPair* pairs;
  std::uint64_t capacity;
  std::uint64_t* count;

  // The whole warp calls it.
  __device__ void push(std::uint32_t row, std::uint32_t column, const Verdict& verdict) const {
    const std::uint64_t place = claim_by_warp(count, verdict.near());
    if (verdict.near() && place < capacity) pairs[place] = {row, column, verdict.difference};
  }
};

struct Staging {
  Staging(const Stream& stream, std::uint64_t capacity)
      : pairs(stream.allocate<FoundPair>(capacity)), count(stream.zeros<std::uint64_t>(1)) {}

  PairOutput output() const { return {pairs.data(), pairs.size(), count.data()}; }

  Buffer<FoundPair> pairs;
  Buffer<std::uint64_t> count;
};

// Receives the near pairs on the host's side, a launch at a time.
struct PairCollector {
  // The pairs are in device memory until it returns. Without it they are only counted.
  std::function<void(const FoundPair* pairs, std::uint64_t count)> consume{};
  std::uint64_t max_pairs = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t found = 0;

  void require_room(std::uint64_t count) const {
    if (count > max_pairs - found) throw TooManyPairs();
  }
  void take(const Staging& staging, std::uint64_t count) {
    require_room(count);
    found += count;
    if (consume && count != 0) consume(staging.pairs.data(), count);
  }
};

// What bounds a step of a join.
struct StepLimits {
  std::optional<std::uint64_t> block_bytes;
  std::function<void()> poll;

  std::uint64_t bytes(const Stream& stream) const {
    return block_bytes ? *block_bytes : stream.free_memory() / 2 + 1;
  }
};

}  // namespace mmcc::gpu
