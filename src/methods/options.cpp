#include "methods/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/context.hpp"
#include "core/names.hpp"
#include "evaluate/cost_model.hpp"
#include "metric/sampling/sampling.hpp"

namespace mmcc {
namespace {

void check_objective(const ClusterOptions& options, const RunOptions& run) {
  const double norm = options.norm.value_or(kMaxNorm);
  check_norm(norm);
  if (options.cap && !(*options.cap >= 0 && std::isfinite(*options.cap))) {
    throw UsageError(
        fmt::format("the cap must be a finite number of at least 0; got {}", *options.cap));
  }
  if (norm == kMaxNorm && !options.costs) return;
  const char* refused = options.effort == Effort::kExact ? "exact effort"
                        : options.certificate            ? "a certificate"
                        : run.backend == Backend::kCuda  ? "the cuda back end"
                                                         : nullptr;
  if (refused != nullptr)
    throw UsageError(fmt::format("{} applies only to the norm max without weights", refused));
}

}  // namespace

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
  only_for(options.r1.has_value(), "r1", {Method::kMetric, Method::kSampled, Method::kLp});
  only_for(options.r2.has_value(), "r2", {Method::kMetric, Method::kSampled, Method::kLp});
  only_for(options.effort.has_value(), "an effort", {Method::kBest});
  only_for(options.time_limit.has_value(), "a time limit", {Method::kBest, Method::kLp});
  only_for(options.seed.has_value(), "a seed", {Method::kBest, Method::kSampled, Method::kPivot});
  only_for(options.start.has_value(), "a start", {Method::kBest});
  only_for(options.norm.has_value(), "a norm", {Method::kBest});
  only_for(options.cap.has_value(), "a cap", {Method::kBest});
  only_for(options.costs.has_value(), "a threshold", {Method::kBest});
  check_objective(options, run);
  only_for(options.certificate, "a certificate", {Method::kBest});
  only_for(options.samples.has_value(), "a number of samples", {Method::kSampled});
  only_for(options.epsilon.has_value(), "epsilon", {Method::kSampled});
  only_for(options.gap.has_value(), "a gap", {Method::kLp});
  only_for(options.trials.has_value(), "a number of trials", {Method::kPivot});
  only_for(run.backend == Backend::kCuda && !runs_on_gpu(method), "the cuda back end", {});
  if (options.samples == 0U) throw UsageError("samples must be at least 1");
  if (options.trials == 0U) throw UsageError("trials must be at least 1");
  if (method == Method::kSampled && options.samples.has_value() == options.epsilon.has_value()) {
    throw UsageError("the method sampled takes either a number of samples or epsilon");
  }
  if (options.epsilon && (options.r1 || options.r2))
    throw UsageError("epsilon sets the radii, so none may be given");
  if (options.epsilon) theorem_settings(*options.epsilon, 0);
  // A context checks both the threads and the limit.
  Context(run).set_time_limit(options.time_limit);
  return method;
}

}  // namespace mmcc
