// The CPU back end. It runs the join once and keeps the near pairs in memory, so that any number of
// roundings within the task's radius cost no further join. If the pairs do not fit, it hands over
// to the recomputing store.
#include "backend/cpu/cpu_store.hpp"

#include <cassert>

#include "evaluate/disagreements.hpp"
#include "rounding/round.hpp"
#include "rounding/sweep.hpp"

namespace mmcc {
namespace {

class CpuStore final : public MetricStore {
 public:
  CpuStore(Context& context, const JoinTask& task, NearPairs near)
      : context_(context), task_(task), near_(std::move(near)) {}

  Clustering round(Radii radii) override {
    assert(within(fraction(radii.reach()), task_.radius));
    return make_clustering(context_, task_.graph,
                           round_near_pairs(context_, task_.classes, near_, radii));
  }
  Array<std::int64_t> scores(Radius r1) override {
    assert(within(fraction(r1), task_.radius));
    return initial_scores(context_, task_.classes, near_, r1);
  }
  Rows<NearClass> balls() override { return list_balls(context_, near_, task_.classes.count()); }
  std::vector<SweepPoint> sweep(std::span<const Radii> grid) override {
    const std::uint64_t needed = stored_bytes(near_.runs.size(), near_.count) +
                                 sweep_memory(task_.classes, grid, context_.threads());
    if (context_.memory_budget() && needed > room_for_pairs(context_, task_))
      return MetricStore::sweep(grid);
    return sweep_balls(context_, task_.graph, task_.classes, balls(), grid);
  }
  Backend backend() const override { return Backend::kCpu; }

 private:
  Context& context_;
  JoinTask task_;
  NearPairs near_;
};

}  // namespace

NearPairs find_pairs_on_cpu(Context& context, const JoinTask& task) {
  return collect_near_pairs(
      context, [&](const PairSink& sink) { join(context, task, sink); },
      room_for_pairs(context, task), task.max_pairs.value_or(kNoPairLimit));
}

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task) {
  try {
    return make_cpu_store(context, task, find_pairs_on_cpu(context, task));
  } catch (const TooManyPairs&) {
    return make_recomputing_store(context, task, make_cpu_search(context, task));
  }
}

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task,
                                            NearPairs near) {
  return std::make_unique<CpuStore>(context, task, std::move(near));
}

}  // namespace mmcc
