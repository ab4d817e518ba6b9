// The stream's pool and its staging, on the emulator.
#include <gtest/gtest.h>

#include <numeric>

#include "emulator/emulator.hpp"
#include "kernels/runtime.cuh"

namespace mmcc::gpu {
namespace {

using emulator::counters;

std::vector<std::uint32_t> counting_from(std::uint32_t first, std::size_t count) {
  std::vector<std::uint32_t> values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

TEST(CudaStream, CopiesOfEverySizePassThroughASmallStaging) {
  emulator::reset();
  {
    const Stream stream(/*staging_bytes=*/50);
    for (std::size_t count = 0; count < 40; ++count) {
      const auto first = stream.upload<std::uint32_t>(counting_from(1, count));
      const auto second = stream.upload<std::uint32_t>(counting_from(100, 40 - count));
      const auto [a, b] = stream.download_all(first, std::span(second.data(), second.size()));
      EXPECT_EQ(a, counting_from(1, count));
      EXPECT_EQ(b, counting_from(100, 40 - count));
    }
    // Still on its way when the stream ends.
    stream.upload<std::uint32_t>(counting_from(0, 1));
  }
  EXPECT_EQ(counters().pageable_copies, 0);
  EXPECT_EQ(counters().live_objects, 0);
}

TEST(CudaStream, OnlyADownloadWaitsAndSeveralShareOneWait) {
  emulator::reset();
  const Stream stream;
  const auto zeros = stream.zeros<std::uint8_t>(3);
  const auto copy = stream.clone(stream.upload<std::uint32_t>(counting_from(5, 9)).data(), 9);
  EXPECT_EQ(counters().synchronisations, 0);
  EXPECT_EQ(stream.download_all(zeros, copy),
            std::tuple(std::vector<std::uint8_t>(3), counting_from(5, 9)));
  EXPECT_EQ(counters().synchronisations, 1);
  EXPECT_EQ(counters().unpooled_allocations, 0);
}

TEST(CudaStream, WithoutPoolsAFreeWaitsForTheStream) {
  emulator::reset({.memory_pools = false});
  const Stream stream;
  stream.zeros<char>(8);
  EXPECT_EQ(counters().unpooled_allocations, 1);
  EXPECT_EQ(counters().synchronisations, 1);
}

TEST(CudaStream, ARefusedAllocationIsTriedOnceMore) {
  emulator::reset();
  const Stream stream;
  emulator::fail_call(0, emulator::Fault::kInsufficientResources);
  EXPECT_NE(stream.allocate<char>(8).data(), nullptr);
  EXPECT_EQ(cudaGetLastError(), cudaSuccess);
  emulator::fail_call(0, emulator::Fault::kOutOfMemory);
  EXPECT_THROW(stream.allocate<char>(8), Exhausted);
}

TEST(CudaStream, FreeMemoryCountsWhatThePoolHasSpare) {
  emulator::reset({.memory = 1000});
  const Stream stream;
  const auto kept = stream.allocate<char>(100);
  stream.allocate<char>(700);
  stream.wait();
  std::size_t free = 0;
  std::size_t total = 0;
  cudaMemGetInfo(&free, &total);
  EXPECT_EQ(free, 200);
  EXPECT_EQ(stream.free_memory(), 900);
}

TEST(CudaStream, AnIntegratedDeviceAsksTheSystemWhatIsFree) {
  emulator::reset({.memory = 1000, .integrated = true});
  const Stream stream;
  const auto like_the_page_cache = stream.allocate<char>(900);
  EXPECT_EQ(stream.free_memory(), 1000);
  constexpr std::uint64_t kMoreThanAnyHost = std::uint64_t{1} << 60;
  emulator::reset({.memory = kMoreThanAnyHost, .integrated = true});
  EXPECT_LT(stream.free_memory(), kMoreThanAnyHost / 2);
}

}  // namespace
}  // namespace mmcc::gpu
