// The runtime's stand-ins and Thrust: start-up, memory, streams and injected faults.
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system/cuda/execution_policy.h>

#include <new>

#include "fixture.hpp"

namespace mmcc::emulator {
namespace {

using Runtime = EmulatorTest;
using testing::ElementsAre;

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

struct DeviceAllocator {
  using value_type = char;

  static char* allocate(std::ptrdiff_t bytes) {
    void* memory = nullptr;
    if (cudaMalloc(&memory, bytes) != cudaSuccess) throw std::bad_alloc();
    return static_cast<char*>(memory);
  }
  static void deallocate(char* memory, std::size_t /*bytes*/) { cudaFree(memory); }
};

struct IsOdd {
  const unsigned* values;
  bool operator()(unsigned i) const { return values[i] % 2 == 1; }
};

TEST_F(Runtime, ThrustRunsOnDeviceMemoryAndCanFail) {
  DeviceAllocator allocator;
  const auto policy = thrust::cuda::par(allocator).on(stream);
  unsigned* keys = upload<unsigned>({3, 2, 3, 1});
  unsigned* values = upload<unsigned>({0, 1, 2, 3});
  thrust::stable_sort_by_key(policy, keys, keys + 4, values);
  EXPECT_THAT(download(values, 4), ElementsAre(3, 1, 0, 2));
  thrust::exclusive_scan(policy, keys, keys + 4, keys);
  EXPECT_THAT(download(keys, 4), ElementsAre(0, 1, 3, 6));
  const thrust::counting_iterator<unsigned> first(0);
  EXPECT_EQ(thrust::copy_if(policy, first, first + 4, values, IsOdd{keys}), values + 2);
  EXPECT_THAT(download(values, 2), ElementsAre(1, 2));

  fail_call(0, Fault::kOutOfMemory);
  EXPECT_THROW(thrust::exclusive_scan(policy, keys, keys + 4, keys), std::bad_alloc);
  fail_call(1, Fault::kInsufficientResources);
  EXPECT_THROW(thrust::stable_sort_by_key(policy, keys, keys + 4, values), thrust::system_error);
  const unsigned host = 0;
  const auto select_from_host = [&] {
    EXPECT_THROW(thrust::copy_if(policy, first, first + 1, values, IsOdd{&host}),
                 thrust::system_error);
  };
  EXPECT_NONFATAL_FAILURE(select_from_host(), "not in live device memory");
}

}  // namespace
}  // namespace mmcc::emulator
