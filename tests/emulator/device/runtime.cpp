// Stand-ins for the CUDA runtime. Work runs at once, but a download lands only when its stream is
// synchronised.
#include <cstring>
#include <string_view>
#include <utility>

#include "state.hpp"

using namespace mmcc::emulator;

namespace {

constexpr int kMajor = 8;
constexpr int kMinor = 0;

void require_ordinal(int device) {
  require(device >= 0 && device < state().machine.devices, "there is no such device");
}

}  // namespace

cudaError_t cudaDriverGetVersion(int* version) {
  *version = state().machine.driver_version;
  return cudaSuccess;
}

cudaError_t cudaRuntimeGetVersion(int* version) {
  *version = CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  return runtime_call(__func__, Call::kQuery, [&] { *count = state().machine.devices; });
}

cudaError_t cudaGetDevice(int* device) {
  return runtime_call(__func__, Call::kQuery, [&] { *device = state().current_device; });
}

cudaError_t cudaSetDevice(int device) {
  return runtime_call(__func__, Call::kQuery, [&] {
    require_ordinal(device);
    state().current_device = device;
  });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  return runtime_call(__func__, Call::kQuery, [&] {
    require_ordinal(device);
    const Machine& machine = state().machine;
    *properties = {};
    std::string_view("Emulated GPU").copy(properties->name, sizeof(properties->name) - 1);
    properties->major = kMajor;
    properties->minor = kMinor;
    properties->totalGlobalMem = machine.memory;
    properties->multiProcessorCount = machine.multiprocessors;
    properties->cooperativeLaunch = machine.cooperative_launch ? 1 : 0;
  });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device) {
  return runtime_call(__func__, Call::kQuery, [&] {
    require_ordinal(device);
    const std::map<cudaDeviceAttr, int> known{
        {cudaDevAttrMultiProcessorCount, state().machine.multiprocessors},
        {cudaDevAttrCooperativeLaunch, state().machine.cooperative_launch ? 1 : 0},
        {cudaDevAttrComputeCapabilityMajor, kMajor},
        {cudaDevAttrComputeCapabilityMinor, kMinor}};
    require(known.contains(attribute), "this attribute is not emulated");
    *value = known.at(attribute);
  });
}

cudaError_t cudaMemGetInfo(size_t* available, size_t* total) {
  return runtime_call(__func__, Call::kQuery, [&] {
    *total = state().machine.memory;
    *available = *total - state().used_bytes;
  });
}

cudaError_t cudaMalloc(void** pointer, size_t bytes) {
  return runtime_call(__func__, Call::kFallible, [&] {
    if (bytes > state().machine.memory - state().used_bytes) fail(Fault::kOutOfMemory);
    *pointer = nullptr;
    if (bytes == 0) return;
    auto allocation = std::make_unique<Allocation>(bytes);
    *pointer = allocation->start;
    adopt(*pointer, std::move(allocation));
  });
}

cudaError_t cudaFree(void* pointer) {
  return runtime_call(__func__, Call::kRelease, [&] {
    if (pointer == nullptr) return;
    const bool overrun = find<Allocation>(pointer).overrun();
    destroy<Allocation>(pointer);
    require(!overrun, "something wrote past the end of this allocation");
  });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  return runtime_call(__func__, Call::kFallible, [&] {
    Queue& queue = queue_of(stream);
    if (bytes == 0) return;
    const auto* source = static_cast<const unsigned char*>(from);
    if (kind == cudaMemcpyDeviceToHost) {
      require_device(from, bytes, "the source");
      require_host(to, "the destination");
      queue.downloads.push_back({to, {source, source + bytes}});
      std::memset(to, kPoison, bytes);
      state().counters.bytes_downloaded += bytes;
      return;
    }
    require_device(to, bytes, "the destination");
    if (kind == cudaMemcpyHostToDevice) {
      require_host(from, "the source");
      state().counters.bytes_uploaded += bytes;
    } else {
      require(kind == cudaMemcpyDeviceToDevice, "this kind of copy is not emulated");
      require_device(from, bytes, "the source");
      require(source + bytes <= to || static_cast<unsigned char*>(to) + bytes <= source,
              "the source and the destination overlap");
    }
    std::memcpy(to, from, bytes);
  });
}

cudaError_t cudaMemsetAsync(void* to, int value, size_t bytes, cudaStream_t stream) {
  return runtime_call(__func__, Call::kFallible, [&] {
    queue_of(stream);
    if (bytes == 0) return;
    require_device(to, bytes, "the destination");
    std::memset(to, value, bytes);
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  return runtime_call(__func__, Call::kFallible,
                      [&] { create<Queue>(stream).non_blocking = flags == cudaStreamNonBlocking; });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  return runtime_call(__func__, Call::kRelease, [&] { destroy<Queue>(stream); });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return runtime_call(__func__, Call::kQuery, [&] {
    for (const Download& download : std::exchange(queue_of(stream).downloads, {})) {
      std::memcpy(download.destination, download.bytes.data(), download.bytes.size());
    }
    ++state().counters.synchronisations;
  });
}

cudaError_t cudaGetLastError() {
  const cudaError_t last = std::exchange(state().last_error, cudaSuccess);
  return state().lost ? cudaErrorLaunchFailure : last;
}

const char* cudaGetErrorString(cudaError_t status) {
  switch (status) {
    case cudaSuccess:
      return "no error";
    case cudaErrorMemoryAllocation:
      return "out of memory";
    case cudaErrorInsufficientDriver:
      return "the driver is older than the runtime";
    case cudaErrorNoDevice:
      return "no device";
    case cudaErrorNoKernelImageForDevice:
      return "no kernel image for the device";
    case cudaErrorLaunchOutOfResources:
      return "too few resources for the launch";
    case cudaErrorLaunchFailure:
      return "unspecified launch failure";
    default:
      return "invalid argument";
  }
}
