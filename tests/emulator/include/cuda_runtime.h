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

template <typename T>
unsigned __match_any_sync(unsigned mask, T value, MMCC_CALL_SITE) {
  static_assert(std::is_integral_v<T> && sizeof(T) >= 4);
  const auto bits = static_cast<std::uint64_t>(value);
  const auto& all = mmcc::emulator::meet_warp(mmcc::emulator::Wait::kVote, mask, site.line, bits);
  unsigned same = 0;
  for (unsigned lane = 0; lane < mmcc::emulator::kLanes; ++lane)
    same |= static_cast<unsigned>(all.values[lane] == bits) << lane;
  return same;
}

// Blocks run one at a time, so they can share the tally.
inline int __syncthreads_count(int vote, MMCC_CALL_SITE) {
  static int tally = 0;
  tally = 0;
  __syncthreads(site);
  tally += vote != 0;
  __syncthreads(site);
  const int total = tally;
  __syncthreads(site);
  return total;
}

inline int __syncthreads_or(int vote, MMCC_CALL_SITE) {
  return __syncthreads_count(vote, site) != 0;
}

#undef MMCC_CALL_SITE

inline int __popc(unsigned bits) { return __builtin_popcount(bits); }
inline int __popcll(unsigned long long bits) { return __builtin_popcountll(bits); }
inline int __ffs(int bits) { return __builtin_ffs(bits); }
inline int __clz(int bits) { return bits == 0 ? 32 : __builtin_clz(bits); }
inline unsigned __umulhi(unsigned a, unsigned b) { return std::uint64_t{a} * b >> 32; }

// Threads switch only where they meet, so a plain update is atomic, in shared memory too. The types
// are those that CUDA has overloads for.
#define MMCC_ATOMIC(name, T, result)  \
  inline T name(T* place, T value) {  \
    const T old = *place;             \
    *place = static_cast<T>(result);  \
    return old;                       \
  }
#define MMCC_ATOMICS(T)                                                          \
  MMCC_ATOMIC(atomicAdd, T, static_cast<std::make_unsigned_t<T>>(old) + value)   \
  MMCC_ATOMIC(atomicExch, T, value)                                              \
  MMCC_ATOMIC(atomicMin, T, value < old ? value : old)                           \
  MMCC_ATOMIC(atomicMax, T, value > old ? value : old)                           \
  MMCC_ATOMIC(atomicAnd, T, (old & value))                                       \
  MMCC_ATOMIC(atomicOr, T, old | value)                                          \
  MMCC_ATOMIC(atomicXor, T, old ^ value)                                         \
  inline T atomicCAS(T* place, T expected, T value) {                            \
    return std::exchange(*place, static_cast<T>(*place == expected ? value : *place));  \
  }

MMCC_ATOMICS(int)
MMCC_ATOMICS(unsigned)
MMCC_ATOMICS(unsigned long long)
MMCC_ATOMIC(atomicSub, unsigned, old - value)

#undef MMCC_ATOMICS
#undef MMCC_ATOMIC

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
