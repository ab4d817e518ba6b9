// Controls the emulated GPU, which runs CUDA source on the CPU, from one host thread at a time.
// Breaking a rule of the runtime or a library fails the current test, and the call returns an
// error.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mmcc::emulator {

struct Machine {
  std::uint64_t seed = 0;  // Orders blocks, warps and lanes.
  std::size_t memory = std::size_t{1} << 30;
  int multiprocessors = 2;     // Each holds one block.
  int driver_version = 13000;  // 0 for no driver. One from before the toolkit's major is too old.
  int devices = 1;
  bool architecture_supported = true;
  bool cooperative_launch = true;
  std::uint64_t max_products = (std::uint64_t{1} << 31) - 1;  // For one SpGEMM.
  std::uint64_t max_sound_products =
      ~std::uint64_t{0};  // Above it, SpGEMM silently gives no entries.
  bool int8_gemm = true;
  bool memory_pools = true;
  bool integrated = false;
};

// Also clears counters and faults. Objects that are still alive stay usable, but no longer count.
void reset(const Machine& machine = {});

enum class Fault {
  kOutOfMemory,  // If it hits a request to a pool, the next request is refused too.
  kInsufficientResources,
  kDeviceLost,  // Every later call fails too, though frees and destroys still release.
};

// The index-th fallible call from now, counting from 0, returns its API's nearest status.
void fail_call(std::uint64_t index, Fault fault);

struct Counters {
  std::uint64_t fallible_calls = 0;  // Allocations, creations, copies, launches, library calls.
  std::uint64_t launches = 0;        // Of the caller's own kernels.
  std::uint64_t synchronisations = 0;
  std::uint64_t unpooled_allocations = 0;
  std::uint64_t pageable_copies = 0;        // To or from host memory that is not pinned.
  std::uint64_t spgemm_products = 0;        // Completed matrix multiplications.
  std::uint64_t intermediate_products = 0;  // Within those.
  std::uint64_t gemm_calls = 0;
  std::uint64_t bytes_uploaded = 0;
  std::uint64_t bytes_downloaded = 0;
  std::uint64_t live_objects = 0;  // Allocations, pools, streams, handles and descriptors.
  std::size_t peak_bytes = 0;
  int last_stream_device = 0;  // Where the latest stream was created.
};

Counters counters();

}  // namespace mmcc::emulator
