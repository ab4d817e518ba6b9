// One run's way to the hardware. The graph goes to the device once, when the first stage needs it,
// and every later stage reads that copy. All back ends give the same bits, so under auto a stage
// that fails on the GPU is run again on the CPU, which then finishes the run.
#include "backend/stages.hpp"

#include <fmt/core.h>

#include "backend/choice.hpp"
#include "backend/cpu/cpu_store.hpp"
#include "backend/cuda/resident_stages.hpp"
#include "backend/groups/by_groups.hpp"
#include "backend/ranks/distributed_store.hpp"
#include "core/memory_plan.hpp"
#include "evaluate/disagreements.hpp"
#include "metric/classes/locality.hpp"
#include "metric/groups/group_list.hpp"
#include "search/lower_total.hpp"

namespace mmcc {
namespace {

// With fewer vertices than this, or than this many times the mean degree, the routes that use rows
// of bits over the whole graph are as quick as groups.
constexpr std::uint64_t kFewestGroupedVertices = 4096;
constexpr std::uint64_t kGroupedVerticesPerDegree = 64;

bool may_gain_from_groups(const Graph& graph, Radii radii) {
  const std::uint64_t n = graph.vertex_count();
  return n >= kFewestGroupedVertices &&
         n * n >= kGroupedVerticesPerDegree * 2 * graph.edge_count() &&
         groups_look_likely(graph, fraction(radii.reach()));
}

}  // namespace

template <typename OnDevice, typename OnCpu>
auto Stages::run(OnDevice on_device, OnCpu on_cpu) {
  if (resident_) {
    try {
      return on_device();
    } catch (const ResourceError& error) {
      if (context_.backend() == Backend::kCuda) throw;
      give_up(error);
    }
  }
  return on_cpu();
}

// A store on the device, which finds its pairs again on the CPU once the device is given up.
class Stages::GuardedStore final : public MetricStore {
  template <typename Step>
  auto attempt(Step step) {
    return stages_.run(step, [&] {
      if (backend() == Backend::kCuda) {
        store_.reset();
        store_ = make_cpu_store(stages_.context_, task_);
      }
      return step();
    });
  }

 public:
  GuardedStore(Stages& stages, const JoinTask& task, std::unique_ptr<MetricStore> store)
      : stages_(stages), task_(task), store_(std::move(store)) {}

  Clustering round(Radii radii) override {
    return attempt([&] { return store_->round(radii); });
  }
  Array<std::int64_t> scores(Radius r1) override {
    return attempt([&] { return store_->scores(r1); });
  }
  Rows<NearClass> balls() override {
    return attempt([&] { return store_->balls(); });
  }
  std::vector<SweepPoint> sweep(std::span<const Radii> grid) override {
    return attempt([&] { return store_->sweep(grid); });
  }
  BallSource ball_source() override {
    return attempt([&] { return store_->ball_source(); });
  }
  Backend backend() const override { return store_->backend(); }

 private:
  Stages& stages_;
  JoinTask task_;
  std::unique_ptr<MetricStore> store_;
};

Stages::Stages(Context& context, const Graph& graph, DevicePolicy policy)
    : context_(context), graph_(graph), policy_(std::move(policy)) {
  if (context.backend() == Backend::kCuda) open();
}

void Stages::open() {
  if (std::exchange(chosen_, true)) return;
  try {
    if (const auto device = choose_device(context_, graph_, policy_)) {
      const Context::Steady steady(context_);
      resident_ = upload(context_, graph_, *device);
    }
  } catch (const ResourceError& error) {
    if (context_.backend() == Backend::kCuda) throw;
    give_up(error);
  }
}

void Stages::give_up(const ResourceError& error) {
  resident_.reset();
  context_.warn(fmt::format("{}; finishing on the CPU", error.what()));
}

std::optional<Clustering> Stages::round_by_groups(Radii radii, std::uint64_t max_pairs) {
  // A large graph needs the groups anyway, to order its classes.
  const bool is_large = graph_.vertex_count() >= kCachedVertices;
  if (!is_large && !may_gain_from_groups(graph_, radii)) return std::nullopt;
  open();
  if (resident_) return std::nullopt;
  Array<Vertex> groups = locality_groups(context_, graph_);
  std::optional<Clustering> found = round_if_grouped(context_, graph_, groups, radii, max_pairs);
  if (is_large) groups_ = std::move(groups);
  return found;
}

Classes Stages::classes() {
  // A limit that is too low is no failure of the device.
  require_rounding_memory(context_, graph_);
  open();
  return run([&] { return classes_on_device(context_, graph_, *resident_); },
             [&] {
               return groups_.empty() ? make_classes(context_, graph_)
                                      : make_classes(context_, graph_, std::exchange(groups_, {}));
             });
}

std::unique_ptr<MetricStore> Stages::store(const JoinTask& task, Radius r1) {
  open();
  const auto on_cpu = [&] {
    return context_.ranks() == nullptr ? make_cpu_store(context_, task)
                                       : make_distributed_store(context_, task, r1, nullptr, {});
  };
  const auto on_device = [&]() -> std::unique_ptr<MetricStore> {
    const std::optional<DeviceTuning> tuning = choose_route(context_, task, *resident_, policy_);
    if (!tuning) return nullptr;
    if (context_.ranks() != nullptr) {
      return make_distributed_store(context_, task, r1, resident_.get(), *tuning);
    }
    return std::make_unique<GuardedStore>(
        *this, task, make_device_store(context_, task, r1, *resident_, *tuning));
  };
  auto found = run(on_device, [] { return std::unique_ptr<MetricStore>(); });
  return found ? std::move(found) : on_cpu();
}

// Neither this nor lowering the total repays starting a GPU, so they use one only if it is open.
Clustering Stages::evaluate(std::vector<Label> labels) {
  Clustering clustering;
  static_cast<Evaluation&>(clustering) =
      run([&] { return evaluate_on_device(context_, *resident_, labels); },
          [&] { return count_disagreements(context_, graph_, labels); });
  clustering.labels = std::move(labels);
  return clustering;
}

Partition Stages::lower_total(const Clustering& start) {
  const auto on_cpu = [&] {
    Partition partition(context_, start);
    try {
      mmcc::lower_total(context_, graph_, partition);
    } catch (const Interrupted&) {
      // The moves made so far stand.
    }
    return partition;
  };
  return run([&] { return lower_total_on_device(context_, graph_, *resident_, start); }, on_cpu);
}

}  // namespace mmcc
