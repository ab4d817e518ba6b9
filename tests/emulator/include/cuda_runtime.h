// Stands in for the C++ half of CUDA's runtime header, and for what nvcc builds into the language.
#pragma once

#include <cuda_runtime_api.h>

#include "emulator/kernel_interface.hpp"

#undef __launch_bounds__
#define __launch_bounds__(...)

// Blocks run one at a time, so they can take turns with one section, poisoned for each. GCC before
// 14 ignores the section inside a template: such an array works, but is not poisoned.
#undef __shared__
#define __shared__ static __attribute__((used, section("mmcc_shared")))

static constexpr const uint3& threadIdx = mmcc::emulator::position.thread;
static constexpr const uint3& blockIdx = mmcc::emulator::position.block;
static constexpr const dim3& blockDim = mmcc::emulator::position.block_size;
static constexpr const dim3& gridDim = mmcc::emulator::position.grid_size;

namespace mmcc::emulator {

// The caller's line. It is a type of its own so that a shuffle's width is not mistaken for it.
struct CallSite {
  explicit CallSite(int at) : line(at) {}
  int line;
};

}  // namespace mmcc::emulator

#define MMCC_CALL_SITE mmcc::emulator::CallSite site = mmcc::emulator::CallSite(__builtin_LINE())

inline void __syncthreads(MMCC_CALL_SITE) {
  mmcc::emulator::meet(mmcc::emulator::Wait::kBlock, site.line);
}

inline void __syncwarp(unsigned mask = mmcc::emulator::kFullMask, MMCC_CALL_SITE) {
  mmcc::emulator::meet_warp(mmcc::emulator::Wait::kWarp, mask, site.line, 0);
}

inline unsigned __ballot_sync(unsigned mask, int vote, MMCC_CALL_SITE) {
  return mmcc::emulator::meet_warp(mmcc::emulator::Wait::kVote, mask, site.line, vote != 0).ballot;
}

inline int __any_sync(unsigned mask, int vote, MMCC_CALL_SITE) {
  return __ballot_sync(mask, vote, site) != 0;
}

inline int __all_sync(unsigned mask, int vote, MMCC_CALL_SITE) {
  return __ballot_sync(mask, vote, site) == mask;
}

template <typename T>
T __shfl_sync(unsigned mask, T value, int lane, MMCC_CALL_SITE) {
  return mmcc::emulator::shuffle(mask, site.line, value, lane % mmcc::emulator::kLanes);
}

template <typename T>
T __shfl_up_sync(unsigned mask, T value, unsigned delta, MMCC_CALL_SITE) {
  return mmcc::emulator::shuffle(mask, site.line, value, mmcc::emulator::own_lane() - delta);
}

template <typename T>
T __shfl_down_sync(unsigned mask, T value, unsigned delta, MMCC_CALL_SITE) {
  return mmcc::emulator::shuffle(mask, site.line, value, mmcc::emulator::own_lane() + delta);
}

template <typename T>
T __shfl_xor_sync(unsigned mask, T value, int flip, MMCC_CALL_SITE) {
  return mmcc::emulator::shuffle(mask, site.line, value, mmcc::emulator::own_lane() ^ flip);
}

#undef MMCC_CALL_SITE

inline int __popc(unsigned bits) { return __builtin_popcount(bits); }

// Threads switch only where they meet, so a plain update is atomic.
inline unsigned atomicAdd(unsigned* place, unsigned amount) {
  return std::exchange(*place, *place + amount);
}
inline unsigned long long atomicAdd(unsigned long long* place, unsigned long long amount) {
  return std::exchange(*place, *place + amount);
}
inline unsigned atomicExch(unsigned* place, unsigned value) { return std::exchange(*place, value); }
inline unsigned long long atomicExch(unsigned long long* place, unsigned long long value) {
  return std::exchange(*place, value);
}

template <typename... Parameters, typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t* config, void (*kernel)(Parameters...),
                               Arguments&&... arguments) {
  static_assert((sizeof(Parameters) + ... + 0) <= 4096, "a kernel's arguments must fit in 4 KB");
  return [&](Parameters... copies) {
    std::vector<const void*> pointers;
    (mmcc::emulator::collect_pointers(copies, pointers), ...);
    return mmcc::emulator::launch_kernel(*config, pointers, [&] { kernel(copies...); });
  }(std::forward<Arguments>(arguments)...);
}

template <typename Kernel>
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, Kernel, int, size_t) {
  const cudaError_t status = mmcc::emulator::load_kernel();
  if (status == cudaSuccess) *blocks = 1;
  return status;
}

template <typename Kernel>
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, Kernel*) {
  const cudaError_t status = mmcc::emulator::load_kernel();
  if (status == cudaSuccess) {
    *attributes = {};
    attributes->maxThreadsPerBlock = 1024;
  }
  return status;
}
