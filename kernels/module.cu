// The module's entry: finds a usable GPU or says why there is none, and ties the stages together.
#include <cstring>

#include "join.cuh"
#include "labels.cuh"
#include "search.cuh"

namespace mmcc::gpu {
namespace {

class CudaMetric final : public DeviceMetric {
 public:
  explicit CudaMetric(const DeviceInput& input)
      : poll_(input.poll),
        graph_(stream_, input),
        scored_radius_(input.r1),
        scores_(own_scores(stream_, graph_.view(), input.r1)),
        balls_(find_balls(stream_, graph_.view(), input, scores_)) {}

  DeviceClustering round(Fraction r1, Fraction r2) override {
    return label_and_count(
        stream_, graph_,
        pick_centres(stream_, graph_.view(), balls_, fresh_scores(r1), r1, r2, poll_));
  }

  std::vector<std::int64_t> scores(Fraction r1) override {
    return stream_.download(fresh_scores(r1));
  }

  DeviceBalls balls() override {
    return {stream_.download(balls_.offsets), stream_.download(balls_.ids),
            stream_.download(balls_.differences)};
  }

 private:
  Buffer<std::int64_t> fresh_scores(Fraction r1) const {
    if (scaled(r1) == scaled(scored_radius_)) return stream_.clone(scores_.data(), scores_.size());
    return sum_scores(stream_, graph_.view(), balls_, r1);
  }

  std::function<void()> poll_;
  Stream stream_;
  DeviceGraph graph_;
  Fraction scored_radius_;
  Buffer<std::int64_t> scores_;
  Balls balls_;
};

struct Nothing {
  __device__ void operator()() const {}
};

std::string dotted(int major, int minor) {
  return std::to_string(major) + "." + std::to_string(minor);
}
std::string version_text(int version) { return dotted(version / 1000, version % 1000 / 10); }

void require_device(const DeviceFacts& facts) {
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

// The calling thread's current device, which CUDA_VISIBLE_DEVICES can choose.
class CudaDevice final : public Device {
 public:
  CudaDevice() {
    check(cudaDriverGetVersion(&facts_.driver_version), "cudaDriverGetVersion");
    facts_.runtime_version = CUDART_VERSION;
    require_device(facts_);
    int device = 0;
    check(cudaGetDevice(&device), "cudaGetDevice");
    cudaDeviceProp properties{};
    check(cudaGetDeviceProperties(&properties, device), "cudaGetDeviceProperties");
    require_architecture(properties);
    facts_.name = properties.name;
    facts_.compute_capability = 10 * properties.major + properties.minor;
    facts_.multiprocessors = properties.multiProcessorCount;
    facts_.memory_bytes = properties.totalGlobalMem;
  }

  DeviceFacts facts() const override { return facts_; }
  std::unique_ptr<DeviceMetric> build(const DeviceInput& input) override {
    return std::make_unique<CudaMetric>(input);
  }
  std::unique_ptr<DeviceSearch> build_search(const DeviceInput& input) override {
    return make_search(input);
  }

 private:
  DeviceFacts facts_{};
};

}  // namespace
}  // namespace mmcc::gpu

mmcc::Device* mmcc::mmcc_open_device(const char* version) {
  if (std::strcmp(version, MMCC_VERSION) != 0) {
    throw ResourceError(std::string("the CUDA module is from mmcc " MMCC_VERSION ", not ") +
                        version);
  }
  return new gpu::CudaDevice();
}
