// The part of the CUDA module's interface that finds near pairs; device.hpp has the rest.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "metric/balls/pair_totals.hpp"
#include "metric/balls/too_many_pairs.hpp"
#include "metric/join/cut_rule.hpp"
#include "metric/sampling/estimator.hpp"

namespace mmcc {

// By cuSPARSE, by cuBLAS, or in hash tables in shared memory.
enum class DeviceRoute { kSparse, kDense, kFused };

// Choices that never change the result. Tests and benchmarks force them.
struct DeviceTuning {
  std::optional<DeviceRoute> route{};
  std::optional<std::uint64_t> block_bytes{};  // Default: half of the free device memory.
  // A batch of balls costs several round trips to the device, so the host finds a shorter one.
  std::size_t min_batch = 256;
};

// A join over the classes of a graph (see metric/classes/classes.hpp). The arrays are in host
// memory until the call that takes them returns.
struct DeviceInput {
  std::span<const std::uint64_t> member_offsets;
  std::span<const std::uint32_t> members;
  std::span<const std::uint32_t> sizes;
  std::span<const std::uint8_t> twin_differences;
  std::span<const std::uint32_t> window_begins;
  Fraction radius;
  CutRule cut_rule;
  Fraction r1;  // The scores for this radius are summed while the pairs are found.
  DeviceTuning tuning;
  std::function<void()> poll;          // Called between steps, for the metric's life; may throw.
  std::optional<Estimator> estimator;  // For the sampled metric.
  std::span<const std::uint32_t> samples;  // Each class's, end to end.
  std::uint32_t rows_begin;  // Only the pairs whose later class is in this range are found.
  std::uint32_t rows_end;
  std::uint64_t max_pairs;   // To be stored, however much memory the device has.
  std::uint64_t host_bytes;  // Free on the host, under any container's limit.
};

struct FoundPair {
  std::uint32_t row;
  std::uint32_t column;
  std::uint32_t difference;
};

// What each route does for a range of rows, after the prefix filter and the degree window.
struct JoinWork {
  std::vector<std::uint64_t> wedges_before{0};  // Fused: for each row of the range, then the total.
  std::uint64_t products = 0;                   // By cuSPARSE, if no block has to be split.
  std::uint64_t cells = 0;                      // By cuBLAS, each a sum over all the vertices.

  friend bool operator==(const JoinWork&, const JoinWork&) = default;
};

// The graph on the device, with no pairs stored. See metric/ball_search.hpp.
class DeviceSearch {
 public:
  using Consume = std::function<void(std::span<const FoundPair>)>;

  virtual ~DeviceSearch() = default;
  virtual PairTotals total(Fraction r1, Fraction radius) = 0;
  virtual void find(std::span<const std::uint32_t> classes, Fraction radius,
                    const Consume& consume) = 0;
  virtual void forget(std::span<const std::uint32_t> classes) = 0;
  virtual void restart() = 0;

  // For the input's rows.
  virtual JoinWork work() = 0;
  // Runs a route on these rows alone, waits, and returns how many near pairs have their later class
  // there. What the route sets up is kept, so a second call costs only its rows.
  virtual std::uint64_t count_pairs(DeviceRoute route, std::uint32_t rows_begin,
                                    std::uint32_t rows_end) = 0;
};

}  // namespace mmcc
