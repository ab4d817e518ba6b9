// A fresh emulated device with one stream, and short ways to put work on it.
#pragma once

#include <cuda_runtime.h>
#include <gmock/gmock.h>
#include <gtest/gtest-spi.h>

#include <vector>

#include "emulator/emulator.hpp"

// The call breaks exactly one rule, whose text has these words, and returns an error.
#define EXPECT_VIOLATION(call, words)                          \
  do {                                                         \
    int violation_status = 0;                                  \
    EXPECT_NONFATAL_FAILURE(violation_status = (call), words); \
    EXPECT_NE(violation_status, 0);                            \
  } while (false)

namespace mmcc::emulator {

template <typename Body>
__global__ void __launch_bounds__(256) run_body(Body body) {
  body();
}

class EmulatorTest : public testing::Test {
 protected:
  void SetUp() override {
    reset();
    ASSERT_EQ(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), cudaSuccess);
  }

  void TearDown() override {
    reset();
    for (void* memory : allocations_) cudaFree(memory);
    cudaStreamDestroy(stream);
  }

  template <typename T = unsigned>
  T* allocate(std::size_t count) {
    EXPECT_EQ(cudaMalloc(&allocations_.emplace_back(), count * sizeof(T)), cudaSuccess);
    return static_cast<T*>(allocations_.back());
  }

  template <typename T>
  T* upload(const std::vector<T>& values) {
    T* memory = allocate<T>(values.size());
    cudaMemcpyAsync(memory, values.data(), values.size() * sizeof(T), cudaMemcpyHostToDevice,
                    stream);
    return memory;
  }

  template <typename T>
  std::vector<T> download(const T* memory, std::size_t count) {
    std::vector<T> values(count);
    cudaMemcpyAsync(values.data(), memory, count * sizeof(T), cudaMemcpyDeviceToHost, stream);
    cudaStreamSynchronize(stream);
    return values;
  }

  template <typename Body>
  cudaError_t launch(dim3 blocks, dim3 threads, Body body, bool cooperative = false) {
    cudaLaunchAttribute attribute{};
    attribute.id = cudaLaunchAttributeCooperative;
    attribute.val.cooperative = cooperative ? 1 : 0;
    const cudaLaunchConfig_t config{blocks, threads, 0, stream, &attribute, 1};
    return cudaLaunchKernelEx(&config, run_body<Body>, body);
  }

  cudaStream_t stream = nullptr;

 private:
  std::vector<void*> allocations_;
};

inline constexpr unsigned kPoisonWord = 0xa5a5a5a5;

}  // namespace mmcc::emulator
