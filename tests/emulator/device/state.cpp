// Keeps the emulated device's books: what is alive, which call fails next, and the counters.
#include "state.hpp"

#include <gtest/gtest.h>
#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <cstring>
#include <new>

namespace mmcc::emulator {
namespace {

constexpr std::align_val_t kAllocationAlignment{256};

// Shows a write past the end where there is no AddressSanitizer to stop it.
constexpr std::size_t kGuardBytes = 64;

std::size_t bytes_of(const Object& object) {
  const auto* allocation = dynamic_cast<const Allocation*>(&object);
  return allocation == nullptr ? 0 : allocation->bytes;
}

}  // namespace

Allocation::Allocation(std::size_t size)
    : start(static_cast<unsigned char*>(::operator new(size + kGuardBytes, kAllocationAlignment))),
      bytes(size) {
  std::memset(start, kPoison, bytes + kGuardBytes);
  ASAN_POISON_MEMORY_REGION(start + bytes, kGuardBytes);
}

Allocation::~Allocation() { ::operator delete(start, kAllocationAlignment); }

bool Allocation::overrun() const {
  ASAN_UNPOISON_MEMORY_REGION(start + bytes, kGuardBytes);
  return std::count(start + bytes, start + bytes + kGuardBytes, kPoison) != kGuardBytes;
}

State& state() {
  static State device;
  return device;
}

void reset(const Machine& machine) {
  State fresh;
  fresh.machine = machine;
  fresh.random = Random(machine.seed);
  fresh.objects = std::move(state().objects);
  fresh.next_serial = fresh.first_counted_serial = state().next_serial;
  state() = std::move(fresh);
  current_device = 0;
}

void fail_call(std::uint64_t index, Fault fault) {
  state().faults[state().counters.fallible_calls + index] = fault;
}

Counters counters() { return state().counters; }

void adopt(const void* handle, std::unique_ptr<Object> object) {
  State& device = state();
  object->serial = device.next_serial++;
  ++device.counters.live_objects;
  device.used_bytes += bytes_of(*object);
  device.counters.peak_bytes = std::max(device.counters.peak_bytes, device.used_bytes);
  device.objects.emplace(handle, std::move(object));
}

void release(const void* handle) {
  State& device = state();
  const auto node = device.objects.extract(handle);
  if (node.mapped()->serial < device.first_counted_serial) return;
  --device.counters.live_objects;
  device.used_bytes -= bytes_of(*node.mapped());
}

const Allocation* allocation_at(const void* pointer) {
  const auto after = state().objects.upper_bound(pointer);
  if (after == state().objects.begin()) return nullptr;
  const auto* allocation = dynamic_cast<const Allocation*>(std::prev(after)->second.get());
  const bool inside = allocation != nullptr && pointer <= allocation->start + allocation->bytes;
  return inside ? allocation : nullptr;
}

const Allocation& require_device(const void* pointer, std::size_t bytes, const char* what) {
  const Allocation* allocation = allocation_at(pointer);
  if (allocation == nullptr) throw Violation{std::string(what) + " is not in live device memory"};
  const std::size_t offset = static_cast<const unsigned char*>(pointer) - allocation->start;
  if (bytes > allocation->bytes - offset) {
    throw Violation{std::string(what) + " runs past the end of its allocation"};
  }
  return *allocation;
}

void require_host(const void* pointer, const char* what) {
  if (pointer == nullptr || allocation_at(pointer) != nullptr) {
    throw Violation{std::string(what) + " is not in host memory"};
  }
}

Queue& queue_of(cudaStream_t stream) {
  if (stream != nullptr) {
    Queue& queue = find<Queue>(stream);
    require(queue.device == current_device, "the stream is not on this thread's current device");
    return queue;
  }
  for_each_object<Queue>([](const Queue& queue) {
    require(!queue.non_blocking,
            "work on the default stream is not ordered with a non-blocking stream");
  });
  return state().default_queue;
}

cudaError_t start_up_status() {
  const Machine& machine = state().machine;
  if (machine.driver_version / 1000 < CUDART_VERSION / 1000) return cudaErrorInsufficientDriver;
  return machine.devices == 0 ? cudaErrorNoDevice : cudaSuccess;
}

void throw_pending_fault(Call call) {
  State& device = state();
  if (call == Call::kFallible) {
    if (const auto due = device.faults.extract(device.counters.fallible_calls++)) {
      device.lost = device.lost || due.mapped() == Fault::kDeviceLost;
      if (!device.lost) fail(due.mapped());
    }
  }
  if (device.lost && call != Call::kRelease) fail(Fault::kDeviceLost);
}

void report(const char* name, const Violation& violation) {
  ADD_FAILURE() << "CUDA violation in " << name << " (seed " << state().machine.seed
                << "): " << violation.rule;
}

}  // namespace mmcc::emulator
