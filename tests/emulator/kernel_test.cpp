// Kernels compute what they would on a GPU, and each mistake in one is exposed.
#include <cooperative_groups.h>

#include <numeric>

#include "fixture.hpp"

namespace mmcc::emulator {
namespace {

using Kernel = EmulatorTest;

struct TakeTicket {
  unsigned* next;
  unsigned* order;
  __device__ void operator()() const {
    order[atomicAdd(next, 1U)] = blockIdx.x * blockDim.x + threadIdx.x;
  }
};

TEST_F(Kernel, EveryThreadRunsOnceInAnOrderSetByTheSeed) {
  const auto order_for = [&](std::uint64_t seed) {
    reset({.seed = seed});
    unsigned* order = allocate(210);
    EXPECT_EQ(launch(3, 70, TakeTicket{upload<unsigned>({0}), order}), cudaSuccess);
    return download(order, 210);
  };
  std::vector<unsigned> all(210);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_THAT(order_for(1), testing::UnorderedElementsAreArray(all));
  EXPECT_EQ(order_for(1), order_for(1));
  EXPECT_NE(order_for(1), order_for(2));
  EXPECT_EQ(counters().launches, 1U);
}

struct UseWarp {
  __device__ void operator()() const {
    const unsigned lane = threadIdx.x % 32;
    const std::int64_t wide = -(std::int64_t{1} << 40);
    EXPECT_EQ(__ballot_sync(kFullMask, lane % 2), 0xaaaaaaaa);
    EXPECT_EQ(__any_sync(kFullMask, threadIdx.x == 40), threadIdx.x >= 32);
    EXPECT_EQ(__all_sync(kFullMask, threadIdx.x != 40), threadIdx.x < 32);
    EXPECT_EQ(__shfl_sync(kFullMask, wide + lane, 37), wide + 5);
    EXPECT_EQ(__shfl_up_sync(kFullMask, lane, 3), lane < 3 ? lane : lane - 3);
    EXPECT_EQ(__shfl_down_sync(kFullMask, lane, 3), lane > 28 ? lane : lane + 3);
    EXPECT_EQ(__shfl_xor_sync(kFullMask, threadIdx.x, 9), threadIdx.x ^ 9);
  }
};

TEST_F(Kernel, WarpsVoteAndShuffle) { EXPECT_EQ(launch(2, 64, UseWarp{}), cudaSuccess); }

__device__ unsigned* shared_slots() {
  __shared__ unsigned slots[64];
  return slots;
}

// Each thread writes a slot, then counts an error if its partner's slot is not yet written.
struct ReadPartner {
  unsigned* slots;  // Null for shared memory.
  unsigned flip;
  Wait wait;
  unsigned* errors;

  __device__ void operator()() const {
    unsigned* board = slots == nullptr ? shared_slots() : slots;
    const unsigned self = threadIdx.x + (slots == nullptr ? 0 : blockIdx.x * blockDim.x);
    if (board[self] != kPoisonWord) atomicAdd(errors, 1U << 16);
    board[self] = self;
    if (wait == Wait::kWarp) __syncwarp();
    if (wait == Wait::kBlock) __syncthreads();
    if (wait == Wait::kGrid) cooperative_groups::this_grid().sync();
    if (board[self ^ flip] != (self ^ flip)) atomicAdd(errors, 1U);
  }
};

TEST_F(Kernel, MemoryStartsPoisonedAndTooWeakABarrierReadsIt) {
  const auto errors = [&](unsigned flip, Wait wait, bool global) {
    unsigned* count = upload<unsigned>({0});
    launch(2, 64, ReadPartner{global ? allocate(128) : nullptr, flip, wait, count}, global);
    return download(count, 1)[0];
  };
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    reset({.seed = seed});
    EXPECT_EQ(errors(1, Wait::kExit, false), 64U);
    EXPECT_EQ(errors(1, Wait::kWarp, false), 0U);
    EXPECT_EQ(errors(32, Wait::kWarp, false), 64U);
    EXPECT_EQ(errors(32, Wait::kBlock, false), 0U);
    EXPECT_EQ(errors(64, Wait::kBlock, true), 64U);
    EXPECT_EQ(errors(64, Wait::kGrid, true), 0U);
  }
}

TEST_F(Kernel, DivergenceIsAViolationAndTheNextLaunchWorks) {
  const auto one_lane_leaves = [] {
    if (threadIdx.x != 5) __syncthreads();
  };
  const auto one_warp_leaves = [] {
    if (threadIdx.x < 32) __syncthreads();
  };
  const auto two_barriers = [] {
    if (threadIdx.x < 32) __syncthreads();
    if (threadIdx.x >= 32) __syncthreads();
  };
  const auto half_a_vote = [] {
    if (threadIdx.x % 2 == 0) __any_sync(kFullMask, 1);
  };
  const auto one_block_leaves = [] {
    if (blockIdx.x == 0) cooperative_groups::this_grid().sync();
  };
  EXPECT_VIOLATION(launch(1, 64, one_lane_leaves), "diverge");
  EXPECT_VIOLATION(launch(1, 64, one_warp_leaves), "diverge");
  EXPECT_VIOLATION(launch(1, 64, two_barriers), "diverge");
  EXPECT_VIOLATION(launch(1, 64, half_a_vote), "a warp operation on line");
  EXPECT_VIOLATION(launch(2, 64, one_block_leaves, true), "a grid sync on line");
  EXPECT_VIOLATION(launch(1, 64, [] { __syncwarp(0xffff); }), "full mask");
  EXPECT_VIOLATION(launch(1, 40, [] { __syncwarp(); }), "whole warp");
  EXPECT_EQ(launch(2, 64, UseWarp{}, true), cudaSuccess);
}

TEST_F(Kernel, LaunchesMustBeLegal) {
  const auto sync = [] { cooperative_groups::this_grid().sync(); };
  EXPECT_VIOLATION(launch(0, 32, sync), "launch shape");
  EXPECT_VIOLATION(launch(1, 0, sync), "launch shape");
  EXPECT_VIOLATION(launch(1, 1025, sync), "launch shape");
  EXPECT_VIOLATION(launch(dim3(1, 2), 32, sync), "launch shape");
  EXPECT_VIOLATION(launch(1, 32, sync), "needs a cooperative launch");
  EXPECT_VIOLATION(launch(3, 32, sync, true), "resident");
  EXPECT_VIOLATION(launch(2, 32, ReadPartner{nullptr, 1, Wait::kGrid, allocate(1)}, true),
                   "shared memory");
  reset({.cooperative_launch = false});
  EXPECT_VIOLATION(launch(1, 32, sync, true), "no cooperative launch");
  reset({.architecture_supported = false});
  EXPECT_EQ(launch(1, 32, sync, true), cudaErrorNoKernelImageForDevice);
}

struct Nested {
  std::uintptr_t number;
  bool flag;
  TakeTicket inner;
  __device__ void operator()() const {}
};

TEST_F(Kernel, PointersInArgumentsMustBeOnTheDevice) {
  unsigned host = 0;
  unsigned* device = allocate(1);
  const auto address = reinterpret_cast<std::uintptr_t>(&host);
  EXPECT_EQ(launch(1, 1, Nested{address, true, {nullptr, device + 1}}), cudaSuccess);
  EXPECT_VIOLATION(launch(1, 1, Nested{0, true, {device, &host}}), "not in live device memory");
}

struct WriteOne {
  unsigned* place;
  __device__ void operator()() const { *place = 1; }
};

TEST_F(Kernel, AWritePastTheEndIsCaught) {
  void* memory = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, 3 * sizeof(unsigned)), cudaSuccess);
  const WriteOne overrun{static_cast<unsigned*>(memory) + 3};
#ifdef MMCC_WITH_ASAN
  EXPECT_DEATH(launch(1, 1, overrun), "AddressSanitizer");
  cudaFree(memory);
#else
  launch(1, 1, overrun);
  EXPECT_VIOLATION(cudaFree(memory), "past the end");
#endif
}

}  // namespace
}  // namespace mmcc::emulator
