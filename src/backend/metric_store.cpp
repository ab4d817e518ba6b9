// Chooses the back end, and under auto falls back to the CPU when the device fails.
#include "backend/metric_store.hpp"

#include <fmt/core.h>

#include "backend/self_check.hpp"
#include "core/memory_plan.hpp"
#include "distributed/store.hpp"
#include "metric/sampling.hpp"
#include "mmcc/error.hpp"
#include "rounding/sweep.hpp"

namespace mmcc {
namespace {

class FallbackStore final : public MetricStore {
 public:
  FallbackStore(Context& context, const JoinTask& task, Radius r1, Device& device)
      : context_(context), task_(task) {
    try {
      if (!passes_self_check(context, device)) {
        throw ResourceError("the GPU disagrees with the CPU on a test graph (see mmcc doctor)");
      }
      store_ = make_device_store(context, task, r1, device);
    } catch (const ResourceError& error) {
      fall_back(error);
    }
  }

  Clustering round(Radii radii) override {
    return attempt<Clustering>([&] { return store_->round(radii); });
  }
  Array<std::int64_t> scores(Radius r1) override {
    return attempt<Array<std::int64_t>>([&] { return store_->scores(r1); });
  }
  Rows<NearClass> balls() override {
    return attempt<Rows<NearClass>>([&] { return store_->balls(); });
  }
  std::vector<SweepPoint> sweep(std::span<const Radii> grid) override {
    return attempt<std::vector<SweepPoint>>([&] { return store_->sweep(grid); });
  }
  BallSource ball_source() override {
    return attempt<BallSource>([&] { return store_->ball_source(); });
  }
  Backend backend() const override { return store_->backend(); }

 private:
  template <typename Result>
  Result attempt(const std::function<Result()>& step) {
    if (store_->backend() == Backend::kCuda) {
      try {
        return step();
      } catch (const ResourceError& error) {
        fall_back(error);
      }
    }
    return step();
  }

  void fall_back(const ResourceError& error) {
    context_.warn(fmt::format("{}; finishing on the CPU", error.what()));
    store_.reset();
    store_ = make_cpu_store(context_, task_);
  }

  Context& context_;
  JoinTask task_;
  std::unique_ptr<MetricStore> store_;
};

// Each token also costs the CPU about as much as this many wedges, outside the counting.
constexpr double kWedgesPerToken = 80;

double predicted_wedges(const Classes& classes) {
  double wedges = 0;
  for (const double size : classes.sizes) {
    // The bit routes bound the cost of a large neighbourhood.
    wedges += size * (kWedgesPerToken + std::min(size / 2, classes.count() / 256.0));
  }
  return wedges;
}

}  // namespace

std::uint64_t room_for_pairs(const Context& context, const JoinTask& task) {
  return spare_memory(
      context, task.graph,
      task.sampling == nullptr ? 0 : sampling_memory(task.graph, task.sampling->estimator));
}

BallSource MetricStore::ball_source() {
  return
      [rows = std::make_shared<const Rows<NearClass>>(balls())](ClassId x) { return (*rows)[x]; };
}

std::vector<SweepPoint> MetricStore::sweep(std::span<const Radii> grid) {
  std::vector<SweepPoint> points;
  for (const Radii radii : grid) points.push_back(sweep_point(radii, round(radii)));
  return points;
}

std::unique_ptr<MetricStore> make_metric_store(Context& context, const JoinTask& task, Radius r1,
                                               const DevicePolicy& policy) {
  if (context.ranks() != nullptr) return make_distributed_store(context, task, r1, policy);
  if (context.backend() == Backend::kCuda)
    return make_device_store(context, task, r1, *policy.open());
  std::unique_ptr<Device> device;
  if (context.backend() == Backend::kAuto && predicted_wedges(task.classes) >= policy.min_wedges) {
    try {
      device = policy.open();
    } catch (const ResourceError&) {
      // Most machines have no GPU, which is nothing to warn about.
    }
  }
  if (!device) return make_cpu_store(context, task);
  return std::make_unique<FallbackStore>(context, task, r1, *device);
}

}  // namespace mmcc
