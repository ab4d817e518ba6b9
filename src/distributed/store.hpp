// The near pairs of a job on several ranks: each finds and keeps those of its own rows.
#pragma once

#include "backend/metric_store.hpp"

namespace mmcc {

// The context must have ranks. Every rank makes the same calls, in the same order.
std::unique_ptr<MetricStore> make_distributed_store(Context& context, const JoinTask& task);

}  // namespace mmcc
