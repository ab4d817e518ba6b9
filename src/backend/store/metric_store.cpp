#include "backend/store/metric_store.hpp"

#include "core/memory_plan.hpp"
#include "metric/sampling/sampling.hpp"
#include "rounding/sweep.hpp"

namespace mmcc {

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

}  // namespace mmcc
