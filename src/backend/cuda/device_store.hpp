// The host's side of the CUDA back end. r1 is the first radius that will be scored, which a device
// sums as it goes.
#pragma once

#include "backend/cuda/device.hpp"
#include "backend/store/metric_store.hpp"

namespace mmcc {

// Loads the CUDA module and opens the GPU. Throws ResourceError with the reason if it cannot.
std::unique_ptr<Device> open_device();

// Makes open_device count this far through the visible GPUs, for the rest of the process.
void choose_device(unsigned place);

// Whether the device agreed with the CPU when it was first asked about in this process.
bool passed_self_check(Device& device);

// How the GPU is found and when it is worth using. Tests replace these.
struct DevicePolicy {
  std::function<std::unique_ptr<Device>()> open = open_device;
  // For each thread. Starting CUDA takes about a second, in which a core counts this many wedges.
  double min_wedges = 4e8;
  // For each thread. A shorter join would not repay the time that its trials take.
  double min_timed_wedges = 1e8;
  std::function<bool(Device&)> trusts = passed_self_check;
  std::function<double(DeviceRoute)> handicap = [](DeviceRoute) { return 1.0; };  // On its trial.
};

std::unique_ptr<ResidentGraph> upload(Context& context, const Graph& graph, Device& device);

// Below, resident holds the task's graph.

// Stores the pairs if they fit in memory, and otherwise recomputes them.
std::unique_ptr<MetricStore> make_device_store(Context& context, const JoinTask& task, Radius r1,
                                               ResidentGraph& resident,
                                               const DeviceTuning& tuning = {});

// Throws TooManyPairs if the pairs do not fit.
std::unique_ptr<MetricStore> store_on_device(Context& context, const JoinTask& task, Radius r1,
                                             ResidentGraph& resident,
                                             const DeviceTuning& tuning = {});

// It leaves short batches to the host.
std::unique_ptr<BallSearch> make_device_search(Context& context, const JoinTask& task,
                                               ResidentGraph& resident,
                                               const DeviceTuning& tuning = {});

// The module's own search, which also counts and samples the work of each route.
std::unique_ptr<DeviceSearch> build_device_search(Context& context, const JoinTask& task,
                                                  ResidentGraph& resident,
                                                  const DeviceTuning& tuning = {});

// For checks and benchmarks of one join, these upload the graph themselves.
inline std::unique_ptr<MetricStore> make_device_store(Context& context, const JoinTask& task,
                                                      Radius r1, Device& device,
                                                      const DeviceTuning& tuning = {}) {
  return make_device_store(context, task, r1, *upload(context, task.graph, device), tuning);
}
inline std::unique_ptr<BallSearch> make_device_search(Context& context, const JoinTask& task,
                                                      Device& device,
                                                      const DeviceTuning& tuning = {}) {
  return make_device_search(context, task, *upload(context, task.graph, device), tuning);
}

}  // namespace mmcc
