#include "backend/metric_store.hpp"

#include "mmcc/error.hpp"

namespace mmcc {

std::unique_ptr<MetricStore> make_metric_store(Context& context, const JoinTask& task) {
  if (context.backend() == Backend::kCuda) throw ResourceError("mmcc was built without CUDA");
  return make_cpu_store(context, task);
}

}  // namespace mmcc
