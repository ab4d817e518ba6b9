// What the CUDA module offers the library. The module is loaded on demand and calls nothing in the
// library, so everything that crosses is plain data or a virtual call. Failures are ResourceError.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "backend/cuda/device_join.hpp"
#include "backend/cuda/device_rounding.hpp"
#include "backend/cuda/device_stages.hpp"

namespace mmcc {

struct DeviceClustering {
  std::vector<std::uint32_t> labels;
  std::vector<std::uint32_t> disagreements;
  std::uint32_t clusters = 0;
};

// Near pairs that stay on the device.
class DeviceMetric {
 public:
  virtual ~DeviceMetric() = default;
  virtual DeviceClustering round(Fraction r1, Fraction r2, const FinishRounding& finish) = 0;
  virtual std::vector<std::int64_t> scores(Fraction r1) = 0;
  virtual DeviceBalls balls() = 0;
};

// A graph's rows, in host memory until the call that takes them returns.
struct DeviceAdjacency {
  std::span<const std::uint64_t> offsets;
  std::span<const std::uint32_t> neighbours;
};

// The adjacency in device memory. What it builds shares that memory, and may outlive it.
class ResidentGraph {
 public:
  virtual ~ResidentGraph() = default;
  virtual DeviceClasses classes(const DeviceClassOrder& order) = 0;
  // Every label must be below the vertex count.
  virtual DeviceEvaluation evaluate(std::span<const std::uint32_t> labels) = 0;
  virtual DeviceDescent lower_total(const DeviceDescentStart& start) = 0;
  // Throws TooManyPairs if they do not fit.
  virtual std::unique_ptr<DeviceMetric> build(const DeviceInput& input) = 0;
  virtual std::unique_ptr<DeviceSearch> build_search(const DeviceInput& input) = 0;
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
  virtual std::unique_ptr<ResidentGraph> upload(const DeviceAdjacency& adjacency) = 0;
};

// The module's one entry. The caller owns the result. version must be the module's own. place
// counts through the visible GPUs, and starts again after the last. Threads may share the device,
// but what an upload returns is for the thread that made it.
extern "C" [[gnu::visibility("default")]] Device* mmcc_open_device(const char* version,
                                                                   unsigned place = 0);

}  // namespace mmcc
