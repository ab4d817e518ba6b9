// The emulated device's memory, objects and faults, and the frame that every call runs in.
#pragma once

#include <cuda_runtime_api.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/random.hpp"
#include "emulator/emulator.hpp"

namespace mmcc::emulator {

inline constexpr unsigned char kPoison = 0xa5;

// Thrown inside a stand-in, and turned into a status by api_call.
struct Violation {
  std::string rule;
};

// Likewise, for a failure that is not the caller's mistake.
template <typename Cause>
struct Failure {
  Cause cause;
};

template <typename Cause>
[[noreturn]] void fail(Cause cause) {
  throw Failure<Cause>{cause};
}

inline void require(bool holds, const char* rule) {
  if (!holds) throw Violation{rule};
}

struct Object {
  virtual ~Object() = default;
  std::uint64_t serial = 0;  // Tells apart objects that have had the same address.
};

struct Pool : Object {
  std::size_t used = 0;
  std::size_t reserved = 0;  // What is used, and what is spare.
  std::uint64_t release_threshold = 0;
};

struct Pinned : Object {
  std::unique_ptr<unsigned char[]> start;
  std::size_t bytes = 0;
};

struct Allocation : Object {
  explicit Allocation(std::size_t size);
  ~Allocation() override;
  bool overrun() const;

  unsigned char* start = nullptr;
  std::size_t bytes;
  const void* pool = nullptr;
  cudaStream_t stream = nullptr;  // Of an allocation from a pool.
};

// The host's end of a copy that may not have run yet, and the bytes that it moves.
struct PendingCopy {
  void* host;
  std::vector<unsigned char> bytes;
};

struct Queue : Object {
  bool non_blocking = false;
  int device = 0;
  std::vector<PendingCopy> downloads;
  std::vector<PendingCopy> uploads;  // From pinned memory.
};

struct State {
  Machine machine;
  Counters counters;
  Random random{0};
  std::map<std::uint64_t, Fault> faults;
  bool lost = false;
  bool short_of_memory = false;  // Whether a fault hit the last request to a pool.
  cudaError_t last_error = cudaSuccess;
  std::size_t used_bytes = 0;
  std::map<const void*, std::unique_ptr<Object>> objects;  // By handle or first byte.
  std::uint64_t next_serial = 0;
  std::uint64_t first_counted_serial = 0;
  Queue default_queue;
};

State& state();

inline thread_local int current_device = 0;

void adopt(const void* handle, std::unique_ptr<Object> object);
void release(const void* handle);

template <typename T>
T& find(const void* handle) {
  const auto found = state().objects.find(handle);
  T* object = found == state().objects.end() ? nullptr : dynamic_cast<T*>(found->second.get());
  require(object != nullptr, "the object was never created, or is already released");
  return *object;
}

template <typename T, typename Handle>
T& create(Handle* handle) {
  auto object = std::make_unique<T>();
  T& created = *object;
  *handle = reinterpret_cast<Handle>(&created);
  adopt(*handle, std::move(object));
  return created;
}

// Releases even on a lost device, and then reports the loss.
template <typename T>
void destroy(const void* handle) {
  find<T>(handle);
  release(handle);
  if (state().lost) fail(Fault::kDeviceLost);
}

// The allocation that a pointer lies in or just after, or null.
const Allocation* allocation_at(const void* pointer);
const Allocation& require_device(const void* pointer, std::size_t bytes, const char* what);
void require_host(const void* pointer, const char* what);

// Calls visit for each live object of a type.
template <typename T, typename Visit>
void for_each_object(Visit visit) {
  for (const auto& [handle, object] : state().objects) {
    if (auto* typed = dynamic_cast<T*>(object.get())) visit(*typed);
  }
}

// The queue for new work on a stream.
Queue& queue_of(cudaStream_t stream);

// Why there is no usable device, or cudaSuccess.
cudaError_t start_up_status();

// A query fails only on a lost device. A fault can be injected at any fallible call.
enum class Call { kQuery, kFallible, kRelease };

template <typename Status>
struct Statuses {
  Status no_device;
  Status out_of_memory;
  Status insufficient_resources;
  Status device_lost;
  Status violation;
};

void throw_pending_fault(Call call);
void report(const char* name, const Violation& violation);

// Runs a stand-in, which may break a rule, or fail() with a Fault or a status of its own API.
template <typename Status, typename Body>
Status api_call(const Statuses<Status>& statuses, const char* name, Call call, Body body) {
  if (call != Call::kRelease && start_up_status() != cudaSuccess) return statuses.no_device;
  try {
    throw_pending_fault(call);
    body();
    return Status{};
  } catch (const Failure<Status>& failure) {
    return failure.cause;
  } catch (const Failure<Fault>& failure) {
    const Fault fault = failure.cause;
    if (fault == Fault::kDeviceLost) return statuses.device_lost;
    return fault == Fault::kOutOfMemory ? statuses.out_of_memory : statuses.insufficient_resources;
  } catch (const Violation& violation) {
    report(name, violation);
    return statuses.violation;
  }
}

template <typename Body>
cudaError_t runtime_call(const char* name, Call call, Body body,
                         cudaError_t insufficient_resources = cudaErrorMemoryAllocation) {
  const Statuses<cudaError_t> statuses{start_up_status(), cudaErrorMemoryAllocation,
                                       insufficient_resources, cudaErrorLaunchFailure,
                                       cudaErrorInvalidValue};
  const cudaError_t status = api_call(statuses, name, call, body);
  if (status != cudaSuccess) state().last_error = status;
  return status;
}

}  // namespace mmcc::emulator
