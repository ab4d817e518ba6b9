// The module's entry: finds a usable GPU or says why there is none.
#include <cstring>

#include "launch.cuh"
#include "resident.cuh"

namespace mmcc::gpu {
namespace {

struct Nothing {
  __device__ void operator()() const {}
};

std::string dotted(int major, int minor) {
  return std::to_string(major) + "." + std::to_string(minor);
}
std::string version_text(int version) { return dotted(version / 1000, version % 1000 / 10); }

// Returns how many there are.
int require_devices(const DeviceFacts& facts) {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaErrorStubLibrary || (status != cudaSuccess && facts.driver_version == 0)) {
    throw ResourceError("no NVIDIA driver is installed");
  }
  if (status == cudaErrorInsufficientDriver) {
    throw ResourceError("the NVIDIA driver is too old: it supports CUDA " +
                        version_text(facts.driver_version) + ", and mmcc was built with " +
                        version_text(facts.runtime_version));
  }
  if (status == cudaErrorNoDevice || (status == cudaSuccess && count == 0)) {
    throw ResourceError("no CUDA device is visible");
  }
  check(status, "cudaGetDeviceCount");
  return count;
}

void require_architecture(const cudaDeviceProp& properties) {
  cudaFuncAttributes attributes{};
  const cudaError_t status = cudaFuncGetAttributes(&attributes, run_body<Nothing>);
  if (status == cudaErrorNoKernelImageForDevice || status == cudaErrorUnsupportedPtxVersion ||
      status == cudaErrorInvalidDeviceFunction) {
    throw ResourceError("this build does not support the GPU's architecture, compute capability " +
                        dotted(properties.major, properties.minor));
  }
  check(status, "cudaFuncGetAttributes");
  if (properties.cooperativeLaunch == 0) {
    throw ResourceError("the GPU does not support cooperative launches");
  }
}

// Never changes once open, so threads can share it. Each has a current device of its own.
class CudaDevice final : public Device {
 public:
  explicit CudaDevice(unsigned place) {
    check(cudaDriverGetVersion(&facts_.driver_version), "cudaDriverGetVersion");
    facts_.runtime_version = CUDART_VERSION;
    ordinal_ = static_cast<int>(place % require_devices(facts_));
    make_current();
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, ordinal_), "cudaGetDeviceProperties");
    require_architecture(properties);
    facts_.name = properties.name;
    facts_.compute_capability = 10 * properties.major + properties.minor;
    facts_.multiprocessors = properties.multiProcessorCount;
    facts_.memory_bytes = properties.totalGlobalMem;
  }

  DeviceFacts facts() const override { return facts_; }
  std::unique_ptr<ResidentGraph> upload(const DeviceAdjacency& adjacency) override {
    make_current();
    return make_resident(adjacency);
  }

 private:
  void make_current() const { check(cudaSetDevice(ordinal_), "cudaSetDevice"); }

  DeviceFacts facts_{};
  int ordinal_ = 0;
};

}  // namespace
}  // namespace mmcc::gpu

mmcc::Device* mmcc::mmcc_open_device(const char* version, unsigned place) {
  if (std::strcmp(version, MMCC_VERSION) != 0) {
    throw ResourceError(std::string("the CUDA module is from mmcc " MMCC_VERSION ", not ") +
                        version);
  }
  return new gpu::CudaDevice(place);
}
