// Stand-ins for the runtime's device memory and its pools. Each allocation is apart from all
// others, and is gone as soon as its free is queued, so later work that uses it is caught.
#include <algorithm>
#include <utility>

#include "state.hpp"

using namespace mmcc::emulator;

namespace {

// The driver takes back what pools have spare when it must, so only what is in use counts.
Allocation& allocate_device(void** pointer, std::size_t bytes) {
  if (bytes > state().machine.memory - state().used_bytes) fail(Fault::kOutOfMemory);
  auto owner = std::make_unique<Allocation>(bytes);
  Allocation& allocation = *owner;
  *pointer = allocation.start;
  adopt(*pointer, std::move(owner));
  return allocation;
}

void free_device(void* pointer) {
  const bool overrun = find<Allocation>(pointer).overrun();
  destroy<Allocation>(pointer);
  require(!overrun, "something wrote past the end of this allocation");
}

}  // namespace

cudaError_t cudaMemGetInfo(size_t* available, size_t* total) {
  return runtime_call(__func__, Call::kQuery, [&] {
    std::size_t taken = state().used_bytes;
    for_each_object<Pool>([&](const Pool& pool) { taken += pool.reserved - pool.used; });
    *total = state().machine.memory;
    *available = *total - std::min(*total, taken);
  });
}

cudaError_t cudaMalloc(void** pointer, size_t bytes) {
  return runtime_call(__func__, Call::kFallible, [&] {
    ++state().counters.unpooled_allocations;
    *pointer = nullptr;
    if (bytes != 0) allocate_device(pointer, bytes);
  });
}

cudaError_t cudaFree(void* pointer) {
  return runtime_call(__func__, Call::kRelease, [&] {
    if (pointer == nullptr) return;
    require(find<Allocation>(pointer).pool == nullptr, "cudaFree does not wait for pooled memory");
    free_device(pointer);
  });
}

cudaError_t cudaMemPoolCreate(cudaMemPool_t* pool, const cudaMemPoolProps* properties) {
  return runtime_call(__func__, Call::kFallible, [&] {
    require(state().machine.memory_pools, "the device has no memory pools");
    require(properties->allocType == cudaMemAllocationTypePinned &&
                properties->location.type == cudaMemLocationTypeDevice &&
                properties->location.id == current_device,
            "only a pool on the current device is emulated");
    create<Pool>(pool);
  });
}

cudaError_t cudaMemPoolDestroy(cudaMemPool_t pool) {
  return runtime_call(__func__, Call::kRelease, [&] { destroy<Pool>(pool); });
}

cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t pool, cudaMemPoolAttr attribute, void* value) {
  return runtime_call(__func__, Call::kFallible, [&] {
    require(attribute == cudaMemPoolAttrReleaseThreshold, "this attribute is not emulated");
    find<Pool>(pool).release_threshold = *static_cast<const std::uint64_t*>(value);
  });
}

cudaError_t cudaMemPoolGetAttribute(cudaMemPool_t pool, cudaMemPoolAttr attribute, void* value) {
  return runtime_call(__func__, Call::kQuery, [&] {
    const bool used = attribute == cudaMemPoolAttrUsedMemCurrent;
    require(used || attribute == cudaMemPoolAttrReservedMemCurrent,
            "this attribute is not emulated");
    *static_cast<std::uint64_t*>(value) = used ? find<Pool>(pool).used : find<Pool>(pool).reserved;
  });
}

cudaError_t cudaMemPoolTrimTo(cudaMemPool_t handle, size_t kept) {
  return runtime_call(__func__, Call::kQuery, [&] {
    Pool& pool = find<Pool>(handle);
    pool.reserved = std::clamp(kept, pool.used, pool.reserved);
  });
}

cudaError_t cudaMallocFromPoolAsync(void** pointer, size_t bytes, cudaMemPool_t handle,
                                    cudaStream_t stream) {
  const bool second_try = std::exchange(state().short_of_memory, false);
  const auto due = state().faults.find(state().counters.fallible_calls);
  state().short_of_memory = due != state().faults.end() && due->second == Fault::kOutOfMemory;
  return runtime_call(__func__, Call::kFallible, [&] {
    if (second_try) fail(Fault::kOutOfMemory);
    queue_of(stream);
    Pool& pool = find<Pool>(handle);
    Allocation& allocation = allocate_device(pointer, bytes);
    allocation.pool = handle;
    allocation.stream = stream;
    pool.used += bytes;
    pool.reserved = std::max(pool.reserved, pool.used);
  });
}

cudaError_t cudaFreeAsync(void* pointer, cudaStream_t stream) {
  return runtime_call(__func__, Call::kRelease, [&] {
    queue_of(stream);
    const Allocation& allocation = find<Allocation>(pointer);
    require(allocation.pool != nullptr && allocation.stream == stream,
            "the free is not ordered after the work of the allocation's stream");
    find<Pool>(allocation.pool).used -= allocation.bytes;
    free_device(pointer);
  });
}
