// The launch layer. A kernel is a struct of pointers and scalars with a device call operator.
#pragma once

#include <algorithm>
#include <cstdint>

#include "runtime.cuh"

namespace mmcc::gpu {

inline constexpr std::uint32_t kBlockThreads = 256;
inline constexpr std::uint32_t kWarpLanes = 32;
inline constexpr std::uint32_t kBlockWarps = kBlockThreads / kWarpLanes;

// Asking for one resident block keeps the compiler from spilling registers to fit more.
template <typename Body>
__global__ void __launch_bounds__(kBlockThreads, 1) run_body(Body body) {
  body();
}

// As many blocks as the work fills, but no more than are resident at once.
template <typename Body>
void launch(const Stream& stream, std::uint64_t threads, const Body& body,
            bool cooperative = false) {
  if (threads == 0) return;
  int resident = 0;
  check(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&resident, run_body<Body>, kBlockThreads, 0),
        "cudaOccupancyMaxActiveBlocksPerMultiprocessor");
  cudaLaunchAttribute attribute{};
  attribute.id = cudaLaunchAttributeCooperative;
  attribute.val.cooperative = 1;
  cudaLaunchConfig_t config{};
  config.gridDim = dim3(static_cast<std::uint32_t>(
      std::min((threads + kBlockThreads - 1) / kBlockThreads,
               static_cast<std::uint64_t>(resident) * stream.multiprocessors())));
  config.blockDim = dim3(kBlockThreads);
  config.stream = stream.get();
  config.attrs = &attribute;
  config.numAttrs = cooperative ? 1 : 0;
  check(cudaLaunchKernelEx(&config, run_body<Body>, body), "a kernel launch");
}

// With kWholeBlocks, every thread of a block makes the same calls, and is told whether its index
// is in range. The step may then use barriers and warp operations.
template <typename Step, bool kWholeBlocks>
struct GridStride {
  std::uint64_t count;
  Step step;

  __device__ void operator()() const {
    const std::uint64_t stride = std::uint64_t{gridDim.x} * kBlockThreads;
    for (std::uint64_t base = std::uint64_t{blockIdx.x} * kBlockThreads; base < count;
         base += stride) {
      const std::uint64_t index = base + threadIdx.x;
      if constexpr (kWholeBlocks) {
        step(index, index < count);
      } else if (index < count) {
        step(index);
      }
    }
  }
};

// step(i) for each i below count.
template <typename Step>
void for_each_index(const Stream& stream, std::uint64_t count, const Step& step) {
  launch(stream, count, GridStride<Step, false>{count, step});
}

// step(i, in_range) for each i below count, rounded up to whole blocks.
template <typename Step>
void for_each_in_blocks(const Stream& stream, std::uint64_t count, const Step& step) {
  launch(stream, count, GridStride<Step, true>{count, step});
}

}  // namespace mmcc::gpu
