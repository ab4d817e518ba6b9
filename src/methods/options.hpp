// Which options go with which method.
#pragma once

#include "mmcc/cluster.hpp"

namespace mmcc {

// The method to run. Throws UsageError for an option that it would ignore or that is out of range.
Method checked_method(const ClusterOptions& options, const RunOptions& run);

inline bool runs_on_gpu(Method method) { return method != Method::kLp && method != Method::kPivot; }

}  // namespace mmcc
