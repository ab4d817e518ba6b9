// The two decisions about where work runs. Neither can change a result.
#pragma once

#include "backend/cuda/device_store.hpp"

namespace mmcc {

// The GPU for a run on this graph, or null for none. Throws ResourceError if the context asks for a
// GPU by name and there is none, or if one that auto would take fails its check.
std::unique_ptr<Device> choose_device(Context& context, const Graph& graph,
                                      const DevicePolicy& policy);

// How the device that holds the task's graph should find its pairs. Empty if the CPU should, which
// it never does when the context asks for a GPU by name.
std::optional<DeviceTuning> choose_route(Context& context, const JoinTask& task,
                                         ResidentGraph& resident, const DevicePolicy& policy);

// Does ahead of time what choose_device() would, on any thread, and never fails.
void start_device(Backend backend);

}  // namespace mmcc
