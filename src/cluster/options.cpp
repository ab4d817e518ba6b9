#include "cluster/options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/context.hpp"
#include "core/names.hpp"

namespace mmcc {

Method checked_method(const ClusterOptions& options, const RunOptions& run) {
  const Method method =
      options.method.value_or(options.r1 || options.r2 ? Method::kMetric : Method::kBest);
  const auto only_for = [method](bool given, const char* option,
                                 std::initializer_list<Method> methods) {
    if (given && std::ranges::find(methods, method) == methods.end()) {
      throw UsageError(
          fmt::format("{} does not apply to the method {}", option, choice_name(method)));
    }
  };
  only_for(options.r1.has_value(), "r1", {Method::kMetric});
  only_for(options.r2.has_value(), "r2", {Method::kMetric});
  only_for(options.effort.has_value(), "an effort", {Method::kBest});
  only_for(options.time_limit.has_value(), "a time limit", {Method::kBest});
  only_for(options.seed.has_value(), "a seed", {Method::kBest});
  only_for(options.start.has_value(), "a start", {Method::kBest});
  // A context checks both the threads and the limit.
  Context(run).set_time_limit(options.time_limit);
  return method;
}

}  // namespace mmcc
