// Checked calls, and owners for the runtime's memory, streams and trace ranges.
#pragma once

#include <cuda_runtime.h>
#include <nvtx3/nvToolsExt.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "mmcc/error.hpp"

namespace mmcc::gpu {

// The device lacked memory or resources for a step; a smaller one may work.
class Exhausted : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

[[noreturn]] inline void fail(bool exhausted, const char* call, const char* cause) {
  const std::string message = std::string("the GPU failed in ") + call + ": " + cause;
  // Clears the error where it can be cleared, so that a later launch is not blamed for it.
  static_cast<void>(cudaGetLastError());
  if (exhausted) throw Exhausted(message);
  throw ResourceError(message);
}

inline void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  fail(status == cudaErrorMemoryAllocation, call, cudaGetErrorString(status));
}

// A destructor cannot throw, and a release only fails on a device that the next call finds broken.
template <auto kRelease>
struct Release {
  template <typename Handle>
  void operator()(Handle handle) const {
    static_cast<void>(kRelease(handle));
  }
};

template <typename Handle, auto kRelease>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release<kRelease>>;

// Device memory, not initialised. Never null once allocated, since cuSPARSE takes a null buffer
// for a question about its size. It may be dropped while queued work still uses it only because
// cudaFree waits for the device; a memory pool would have to free in stream order.
template <typename T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::uint64_t count) : count_(count) {
    void* memory = nullptr;
    check(cudaMalloc(&memory, (count == 0 ? 1 : count) * sizeof(T)), "cudaMalloc");
    memory_.reset(memory);
  }

  T* data() const { return static_cast<T*>(memory_.get()); }
  std::uint64_t size() const { return count_; }

 private:
  Owned<void*, cudaFree> memory_;
  std::uint64_t count_ = 0;
};

// The one stream that all of a job's work goes through, in order.
class Stream {
 public:
  Stream() {
    int device = 0;
    check(cudaGetDevice(&device), "cudaGetDevice");
    check(cudaDeviceGetAttribute(&multiprocessors_, cudaDevAttrMultiProcessorCount, device),
          "cudaDeviceGetAttribute");
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "cudaStreamCreateWithFlags");
    stream_.reset(stream);
  }

  cudaStream_t get() const { return stream_.get(); }
  int multiprocessors() const { return multiprocessors_; }
  void wait() const { check(cudaStreamSynchronize(get()), "cudaStreamSynchronize"); }

  template <typename T>
  void copy(T* to, const T* from, std::uint64_t count, cudaMemcpyKind kind) const {
    if (count == 0) return;
    check(cudaMemcpyAsync(to, from, count * sizeof(T), kind, get()), "cudaMemcpyAsync");
  }

  template <typename T>
  Buffer<T> zeros(std::uint64_t count) const {
    Buffer<T> buffer(count);
    if (count != 0)
      check(cudaMemsetAsync(buffer.data(), 0, count * sizeof(T), get()), "cudaMemsetAsync");
    return buffer;
  }

  template <typename T>
  Buffer<T> clone(const T* from, std::uint64_t count) const {
    Buffer<T> buffer(count);
    copy(buffer.data(), from, count, cudaMemcpyDeviceToDevice);
    return buffer;
  }

  // A copy from pageable memory has read its source by the time it returns.
  template <typename T>
  Buffer<T> upload(std::span<const T> values) const {
    Buffer<T> buffer(values.size());
    copy(buffer.data(), values.data(), values.size(), cudaMemcpyHostToDevice);
    return buffer;
  }

  template <typename T>
  std::vector<T> download(const T* from, std::uint64_t count) const {
    std::vector<T> values(count);
    copy(values.data(), from, count, cudaMemcpyDeviceToHost);
    wait();
    return values;
  }

  template <typename T>
  std::vector<T> download(const Buffer<T>& buffer) const {
    return download(buffer.data(), buffer.size());
  }

  template <typename T>
  T read(const T* place) const {
    T value{};
    copy(&value, place, 1, cudaMemcpyDeviceToHost);
    wait();
    return value;
  }

 private:
  Owned<cudaStream_t, cudaStreamDestroy> stream_;
  int multiprocessors_ = 0;
};

// Names a stretch of work in Nsight's timeline.
class TraceRange {
 public:
  explicit TraceRange(const char* name) { nvtxRangePushA(name); }
  ~TraceRange() { nvtxRangePop(); }
  TraceRange(const TraceRange&) = delete;
  TraceRange& operator=(const TraceRange&) = delete;
};

}  // namespace mmcc::gpu
