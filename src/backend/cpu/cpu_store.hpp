// The CPU back end.
#pragma once

#include "backend/store/metric_store.hpp"

namespace mmcc {

// Stores the pairs if they fit in memory, and otherwise recomputes them.
std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task);

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task, NearPairs near);

// Throws TooManyPairs if the pairs do not fit.
NearPairs find_pairs_on_cpu(Context& context, const JoinTask& task);

}  // namespace mmcc
