// The near pairs of a job on several ranks: each finds and keeps those of its own rows.
#pragma once

#include "backend/metric_store.hpp"

namespace mmcc {

// The context must have ranks. Every rank makes the same calls, in the same order. The GPU is used
// only if the context asks for it by name.
std::unique_ptr<MetricStore> make_distributed_store(Context& context, const JoinTask& task,
                                                    Radius r1, const DevicePolicy& policy);

}  // namespace mmcc
