// The near pairs of a job on several ranks: each finds and keeps those of its own rows.
#pragma once

#include "backend/cuda/device_store.hpp"

namespace mmcc {

// The context must have ranks. Every rank makes the same calls, in the same order. Without a
// resident graph, the CPU finds the pairs.
std::unique_ptr<MetricStore> make_distributed_store(Context& context, const JoinTask& task,
                                                    Radius r1, ResidentGraph* resident,
                                                    const DeviceTuning& tuning);

}  // namespace mmcc
