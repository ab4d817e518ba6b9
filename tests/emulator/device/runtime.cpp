// Stand-ins for the CUDA runtime's devices, streams and errors.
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
  return runtime_call(__func__, Call::kQuery, [&] { *device = current_device; });
}

cudaError_t cudaSetDevice(int device) {
  return runtime_call(__func__, Call::kQuery, [&] {
    require_ordinal(device);
    current_device = device;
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
    properties->integrated = machine.integrated ? 1 : 0;
    properties->cooperativeLaunch = machine.cooperative_launch ? 1 : 0;
  });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device) {
  return runtime_call(__func__, Call::kQuery, [&] {
    require_ordinal(device);
    const std::map<cudaDeviceAttr, int> known{
        {cudaDevAttrMultiProcessorCount, state().machine.multiprocessors},
        {cudaDevAttrCooperativeLaunch, state().machine.cooperative_launch ? 1 : 0},
        {cudaDevAttrMemoryPoolsSupported, state().machine.memory_pools ? 1 : 0},
        {cudaDevAttrComputeCapabilityMajor, kMajor},
        {cudaDevAttrComputeCapabilityMinor, kMinor}};
    require(known.contains(attribute), "this attribute is not emulated");
    *value = known.at(attribute);
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  return runtime_call(__func__, Call::kFallible, [&] {
    Queue& queue = create<Queue>(stream);
    queue.non_blocking = flags == cudaStreamNonBlocking;
    queue.device = state().counters.last_stream_device = current_device;
  });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  return runtime_call(__func__, Call::kRelease, [&] { destroy<Queue>(stream); });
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
