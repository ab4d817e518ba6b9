// The CPU back end.
#include <atomic>

#include "backend/memory_plan.hpp"
#include "backend/metric_store.hpp"
#include "evaluate/disagreements.hpp"
#include "rounding/round.hpp"
#include "rounding/sweep.hpp"

namespace mmcc {
namespace {

// A pair as found and its two links in the rounding; a run's record and its sorted copy.
constexpr std::uint64_t kStoredBytesPerPair = 26;
constexpr std::uint64_t kStoredBytesPerRun = 32;
constexpr std::uint64_t kReportedBytes = 1U << 16;

class CpuStore final : public MetricStore {
 public:
  CpuStore(Context& context, const JoinTask& task, NearPairs near)
      : context_(context), task_(task), near_(std::move(near)) {}

  Clustering round(Radii radii) override {
    return make_clustering(context_, task_.graph,
                           round_near_pairs(context_, task_.classes, near_, radii));
  }
  Array<std::int64_t> scores(Radius r1) override {
    return initial_scores(context_, task_.classes, near_, r1);
  }
  Rows<NearClass> balls() override { return list_balls(context_, near_, task_.classes.count()); }
  std::vector<SweepPoint> sweep(std::span<const Radii> grid) override {
    return sweep_balls(context_, task_.graph, task_.classes, balls(), grid);
  }
  Backend backend() const override { return Backend::kCpu; }

 private:
  Context& context_;
  JoinTask task_;
  NearPairs near_;
};

}  // namespace

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task) {
  const std::uint64_t room = room_for_pairs(context, task.graph);
  std::atomic<std::uint64_t> used = 0;
  try {
    return make_cpu_store(
        context, task, collect_near_pairs(context, [&](const PairSink& sink) {
          // Each thread reports its use in steps, to keep off the shared counter.
          struct alignas(64) Unreported {
            std::uint64_t bytes = 0;
          };
          std::vector<Unreported> unreported(context.threads());
          join(context, task, [&](ClassId x, std::span<const NearClass> others, int worker) {
            std::uint64_t& bytes = unreported[worker].bytes;
            bytes += kStoredBytesPerRun + kStoredBytesPerPair * others.size();
            if (bytes > kReportedBytes && (used += std::exchange(bytes, 0)) > room)
              throw TooManyPairs();
            sink(x, others, worker);
          });
        }));
  } catch (const TooManyPairs&) {
    if (task.sampling != nullptr) throw;
  }
  context.warn("the near pairs do not fit in memory; recomputing them as needed, which is slower");
  return make_recomputing_store(context, task);
}

std::unique_ptr<MetricStore> make_cpu_store(Context& context, const JoinTask& task,
                                            NearPairs near) {
  return std::make_unique<CpuStore>(context, task, std::move(near));
}

}  // namespace mmcc
