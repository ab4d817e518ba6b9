// The runtime's stand-ins: start-up, memory, streams and injected faults.
#include <thread>

#include "fixture.hpp"

namespace mmcc::emulator {
namespace {

using Runtime = EmulatorTest;

TEST_F(Runtime, StartUpSaysWhatIsMissing) {
  int count = -1;
  for (const int version : {0, 11080}) {
    reset({.driver_version = version});
    EXPECT_EQ(cudaGetDeviceCount(&count), cudaErrorInsufficientDriver);
    int reported = -1;
    EXPECT_EQ(cudaDriverGetVersion(&reported), cudaSuccess);
    EXPECT_EQ(reported, version);
  }
  reset({.devices = 0});
  EXPECT_EQ(cudaGetDeviceCount(&count), cudaErrorNoDevice);
  EXPECT_EQ(count, -1);
  reset();
  EXPECT_VIOLATION(cudaSetDevice(1), "no such device");
}

TEST_F(Runtime, MemoryIsLimitedAndCounted) {
  reset({.memory = 100});
  void* first = nullptr;
  void* second = nullptr;
  ASSERT_EQ(cudaMalloc(&first, 60), cudaSuccess);
  EXPECT_EQ(cudaMalloc(&second, 41), cudaErrorMemoryAllocation);
  EXPECT_EQ(cudaGetLastError(), cudaErrorMemoryAllocation);
  EXPECT_EQ(cudaGetLastError(), cudaSuccess);
  EXPECT_EQ(counters().live_objects, 1U);
  EXPECT_EQ(cudaFree(first), cudaSuccess);
  EXPECT_VIOLATION(cudaFree(first), "already released");
  EXPECT_EQ(counters().live_objects, 0U);
  EXPECT_EQ(counters().peak_bytes, 60U);
}

TEST_F(Runtime, ADownloadLandsAtTheSynchronisation) {
  unsigned value = 0;
  cudaMemcpyAsync(&value, upload<unsigned>({7}), sizeof(value), cudaMemcpyDeviceToHost, stream);
  EXPECT_EQ(value, kPoisonWord);
  cudaStreamSynchronize(stream);
  EXPECT_EQ(value, 7U);
  EXPECT_EQ(counters().bytes_uploaded, 4U);
  EXPECT_EQ(counters().bytes_downloaded, 4U);
  EXPECT_EQ(counters().synchronisations, 1U);
}

TEST_F(Runtime, CopiesCheckBothEndsAndTheStream) {
  unsigned host = 0;
  unsigned* device = allocate(3);
  EXPECT_VIOLATION(cudaMemcpyAsync(&host, &host, 4, cudaMemcpyHostToDevice, stream),
                   "device memory");
  EXPECT_VIOLATION(cudaMemcpyAsync(device, device, 4, cudaMemcpyDeviceToHost, stream),
                   "host memory");
  EXPECT_VIOLATION(cudaMemcpyAsync(device, device + 1, 8, cudaMemcpyDeviceToDevice, stream),
                   "overlap");
  EXPECT_VIOLATION(cudaMemsetAsync(device + 1, 0, 9, stream), "past the end");
  EXPECT_VIOLATION(cudaMemsetAsync(device, 0, 4, nullptr), "default stream");
}

TEST_F(Runtime, AFaultHitsOneCallButALostDeviceStaysLost) {
  void* memory = nullptr;
  fail_call(1, Fault::kOutOfMemory);
  fail_call(3, Fault::kDeviceLost);
  ASSERT_EQ(cudaMalloc(&memory, 4), cudaSuccess);
  EXPECT_EQ(cudaMemsetAsync(memory, 0, 4, stream), cudaErrorMemoryAllocation);
  EXPECT_EQ(cudaMemsetAsync(memory, 0, 4, stream), cudaSuccess);
  EXPECT_EQ(cudaMemsetAsync(memory, 0, 4, stream), cudaErrorLaunchFailure);
  EXPECT_EQ(cudaStreamSynchronize(stream), cudaErrorLaunchFailure);
  EXPECT_EQ(cudaFree(memory), cudaErrorLaunchFailure);
  EXPECT_EQ(counters().live_objects, 1U);  // The stream.
}

TEST_F(Runtime, PinnedMemoryMustOutlastItsCopiesUnchanged) {
  void* pinned = nullptr;
  ASSERT_EQ(cudaHostAlloc(&pinned, 4, cudaHostAllocDefault), cudaSuccess);
  unsigned* device = allocate(2);
  *static_cast<unsigned*>(pinned) = 1;
  EXPECT_VIOLATION(cudaMemcpyAsync(device, pinned, 8, cudaMemcpyHostToDevice, stream), "the end");
  cudaMemcpyAsync(device, pinned, 4, cudaMemcpyHostToDevice, stream);
  *static_cast<unsigned*>(pinned) = 2;
  EXPECT_VIOLATION(cudaStreamSynchronize(stream), "changed before");
  cudaMemcpyAsync(pinned, device, 4, cudaMemcpyDeviceToHost, stream);
  EXPECT_VIOLATION(cudaFreeHost(pinned), "still be using");
  EXPECT_EQ(counters().pageable_copies, 0U);
}

TEST_F(Runtime, PooledMemoryIsFreedInTheOrderOfItsStream) {
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location.type = cudaMemLocationTypeDevice;
  cudaMemPool_t pool = nullptr;
  ASSERT_EQ(cudaMemPoolCreate(&pool, &properties), cudaSuccess);
  cudaStream_t other = nullptr;
  ASSERT_EQ(cudaStreamCreateWithFlags(&other, cudaStreamNonBlocking), cudaSuccess);
  void* memory = nullptr;
  ASSERT_EQ(cudaMallocFromPoolAsync(&memory, 4, pool, stream), cudaSuccess);
  EXPECT_VIOLATION(cudaFree(memory), "does not wait");
  EXPECT_VIOLATION(cudaFreeAsync(memory, other), "not ordered");
  EXPECT_EQ(cudaFreeAsync(memory, stream), cudaSuccess);
  EXPECT_VIOLATION(cudaMemsetAsync(memory, 0, 4, stream), "live device memory");
  cudaStreamDestroy(other);
  cudaMemPoolDestroy(pool);
}

TEST_F(Runtime, EachThreadHasItsOwnCurrentDevice) {
  reset({.devices = 2});
  ASSERT_EQ(cudaSetDevice(1), cudaSuccess);
  EXPECT_VIOLATION(cudaStreamSynchronize(stream), "current device");
  std::thread([&] { EXPECT_EQ(cudaStreamSynchronize(stream), cudaSuccess); }).join();
}

}  // namespace
}  // namespace mmcc::emulator
