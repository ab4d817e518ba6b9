// Checked calls, and owners for the runtime's memory, streams and trace ranges.
#pragma once

#include <cuda_runtime.h>
#include <nvtx3/nvToolsExt.h>

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

#include "mmcc/error.hpp"

namespace mmcc::gpu {

// The device lacked memory or resources for a step; a smaller one may work.
class Exhausted : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

// A library cannot do this step on this device at any size; another route may.
class Unsupported : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

inline std::string failure_message(const char* call, const char* cause) {
  return std::string("the GPU failed in ") + call + ": " + cause;
}

[[noreturn]] inline void fail(bool exhausted, const char* call, const char* cause) {
  const std::string message = failure_message(call, cause);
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

// Frees device memory after the work that is already on its stream.
struct FreeInOrder {
  cudaStream_t stream = nullptr;
  bool pooled = false;

  void operator()(void* memory) const;
};

using DeviceMemory = std::unique_ptr<void, FreeInOrder>;

// Device memory, not initialised. Never null once allocated, since cuSPARSE takes a null buffer
// for a question about its size. It may be dropped while queued work still uses it, but it must not
// outlive its stream.
template <typename T>
class Buffer {
 public:
  using value_type = T;

  Buffer() = default;
  Buffer(DeviceMemory memory, std::uint64_t count) : memory_(std::move(memory)), count_(count) {}

  T* data() const { return static_cast<T*>(memory_.get()); }
  std::uint64_t size() const { return count_; }

 private:
  DeviceMemory memory_;
  std::uint64_t count_ = 0;
};

// The one stream that all of a job's work goes through, in order, on the device that is current
// when it is made. It is for one host thread at a time. runtime.cu explains its pool and staging.
class Stream {
 public:
  // Pinning takes time for each page, and a copy of this size already dwarfs the wait after it.
  static constexpr std::uint64_t kStagingBytes = std::uint64_t{8} << 20;

  explicit Stream(std::uint64_t staging_bytes = kStagingBytes);
  ~Stream();
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;

  cudaStream_t get() const { return stream_.get(); }
  int multiprocessors() const { return multiprocessors_; }
  void wait() const;

  // Waits, and gives the pool's spare memory back for libraries and other processes to use.
  void trim() const;

  // The bytes that further allocations could take. It does not wait.
  std::uint64_t free_memory() const;

  template <typename T>
  Buffer<T> allocate(std::uint64_t count) const {
    return {allocate_bytes((count == 0 ? 1 : count) * sizeof(T)), count};
  }

  // Sets every byte of count elements.
  template <typename T>
  void fill_bytes(T* place, std::uint64_t count, std::uint8_t byte) const {
    if (count != 0)
      check(cudaMemsetAsync(place, byte, count * sizeof(T), get()), "cudaMemsetAsync");
  }

  template <typename T>
  Buffer<T> zeros(std::uint64_t count) const {
    auto buffer = allocate<T>(count);
    fill_bytes(buffer.data(), count, 0);
    return buffer;
  }

  // The host's end is done with on return, so a copy to the host waits.
  template <typename T>
  void copy(T* to, const T* from, std::uint64_t count, cudaMemcpyKind kind) const {
    copy_bytes({to, from, count * sizeof(T)}, kind);
  }

  template <typename T>
  Buffer<T> clone(const T* from, std::uint64_t count) const {
    auto buffer = allocate<T>(count);
    copy(buffer.data(), from, count, cudaMemcpyDeviceToDevice);
    return buffer;
  }

  template <typename T>
  Buffer<T> upload(std::span<const T> values) const {
    auto buffer = allocate<T>(values.size());
    copy(buffer.data(), values.data(), values.size(), cudaMemcpyHostToDevice);
    return buffer;
  }

  template <typename T>
  std::vector<T> download(const T* from, std::uint64_t count) const {
    std::vector<T> values(count);
    copy(values.data(), from, count, cudaMemcpyDeviceToHost);
    return values;
  }

  template <typename T>
  std::vector<T> download(const Buffer<T>& buffer) const {
    return download(buffer.data(), buffer.size());
  }

  // A tuple of vectors, for one wait. Each source is a Buffer, or a span of device memory.
  template <typename... Sources>
  auto download_all(const Sources&... sources) const {
    std::tuple<std::vector<typename Sources::value_type>...> values(sources.size()...);
    std::apply(
        [&](auto&... to) {
          fetch(std::array{Transfer{to.data(), sources.data(), to.size() * sizeof(to[0])}...});
        },
        values);
    return values;
  }

  template <typename T>
  T read(const T* place) const {
    T value{};
    copy(&value, place, 1, cudaMemcpyDeviceToHost);
    return value;
  }

 private:
  struct Transfer {
    void* to;
    const void* from;
    std::uint64_t bytes;
  };

  DeviceMemory allocate_bytes(std::uint64_t bytes) const;
  std::uint64_t spare_bytes() const;
  void copy_bytes(Transfer transfer, cudaMemcpyKind kind) const;
  void enqueue(Transfer transfer, cudaMemcpyKind kind) const;
  std::span<char> stage(std::uint64_t wanted) const;
  void send(Transfer transfer) const;
  void fetch(std::span<const Transfer> transfers) const;

  Owned<cudaStream_t, cudaStreamDestroy> stream_;
  Owned<cudaMemPool_t, cudaMemPoolDestroy> pool_;  // Null on a device that has no pools.
  Owned<void*, cudaFreeHost> staging_;
  std::uint64_t staging_bytes_;
  mutable std::uint64_t staged_bytes_ = 0;  // Handed out since the last wait.
  int multiprocessors_ = 0;
  bool integrated_ = false;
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
