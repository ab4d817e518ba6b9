// What the CUDA module offers the library. The module is loaded on demand and calls nothing in the
// library, so everything that crosses is plain data or a virtual call. Failures are ResourceError.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "metric/estimator.hpp"
#include "metric/pair_totals.hpp"
#include "metric/too_many_pairs.hpp"

namespace mmcc {

enum class DeviceRoute { kSparse, kDense };

// Choices that never change the result. Tests and benchmarks force them.
struct DeviceTuning {
  std::optional<DeviceRoute> route{};
  std::optional<std::uint64_t> block_bytes{};  // Default: half of the free device memory.
  // A batch of balls costs the device a pass over the graph, so the host finds a shorter one.
  std::size_t min_batch = 256;
};

// The graph and its classes (see metric/classes.hpp), in host memory until the call that takes it
// returns.
struct DeviceInput {
  std::span<const std::uint64_t> offsets;
  std::span<const std::uint32_t> neighbours;
  std::span<const std::uint64_t> member_offsets;
  std::span<const std::uint32_t> members;
  std::span<const std::uint32_t> sizes;
  std::span<const std::uint8_t> twin_differences;
  std::span<const std::uint32_t> window_begins;
  Fraction radius;
  Fraction r1;  // The scores for this radius are summed while the pairs are found.
  DeviceTuning tuning;
  std::function<void()> poll;          // Called between steps, for the metric's life; may throw.
  std::optional<Estimator> estimator;  // For the sampled metric.
  std::span<const std::uint32_t> samples;  // Each class's, end to end.
  std::uint32_t rows_begin;  // Only the pairs whose later class is in this range are found.
  std::uint32_t rows_end;
  std::uint64_t max_pairs;  // To be stored, however much memory the device has.
};

struct DeviceClustering {
  std::vector<std::uint32_t> labels;
  std::vector<std::uint32_t> disagreements;
  std::uint32_t clusters = 0;
};

// For each class, the other classes near it.
struct DeviceBalls {
  std::vector<std::uint64_t> offsets;
  std::vector<std::uint32_t> ids;
  std::vector<std::uint32_t> differences;
};

// Near pairs that stay on the device.
class DeviceMetric {
 public:
  virtual ~DeviceMetric() = default;
  virtual DeviceClustering round(Fraction r1, Fraction r2) = 0;
  virtual std::vector<std::int64_t> scores(Fraction r1) = 0;
  virtual DeviceBalls balls() = 0;
};

struct FoundPair {
  std::uint32_t row;
  std::uint32_t column;
  std::uint32_t difference;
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
};

struct DeviceFacts {
  std::string name;
  int compute_capability;  // 86 for 8.6.
  int multiprocessors;
  std::uint64_t memory_bytes;
  int driver_version;  // 13000 for 13.0.
  int runtime_version;
};

class Device {
 public:
  virtual ~Device() = default;
  virtual DeviceFacts facts() const = 0;
  // Throws TooManyPairs if they do not fit.
  virtual std::unique_ptr<DeviceMetric> build(const DeviceInput& input) = 0;
  virtual std::unique_ptr<DeviceSearch> build_search(const DeviceInput& input) = 0;
};

// The module's one entry. The caller owns the result. version must be the module's own.
extern "C" [[gnu::visibility("default")]] Device* mmcc_open_device(const char* version);

}  // namespace mmcc
