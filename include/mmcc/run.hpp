// How a computation runs. Nothing here changes its result, short of stopping it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace mmcc {

enum class Backend { kAuto, kCpu, kCuda };

// How a GPU counts common neighbours: by cuSPARSE, by cuBLAS, or in hash tables.
enum class GpuRoute { kAuto, kSpgemm, kGemm, kFused };

struct Progress {
  std::string_view stage;
  std::optional<std::uint32_t> max_disagreement;  // Of the best clustering so far.
  std::optional<std::uint32_t> lower_bound;
};

// Both callbacks run on the calling thread.
struct RunOptions {
  int threads = 0;  // 0: every core.
  Backend backend = Backend::kAuto;
  // In bytes, for the graph and the work on it. Near pairs beyond it are recomputed in place of
  // stored, and other work that would not fit throws ResourceError. Default: what is free.
  std::optional<std::uint64_t> memory_limit{};
  // Called about 20 times a second during long work. Return false to stop.
  std::function<bool(const Progress&)> on_progress{};
  std::function<void(std::string_view)> on_warning{};
  GpuRoute gpu_route = GpuRoute::kAuto;  // Applies whenever a GPU finds the near pairs.
};

}  // namespace mmcc
