// The CUDA back end as a MetricStore or a BallSearch: translates to and from the module's plain
// data.
#include "backend/cuda/device_store.hpp"
#include "backend/cuda/finish_rounding.hpp"
#include "core/memory.hpp"
#include "evaluate/disagreements.hpp"
#include "metric/join/prefix_filter.hpp"
#include "metric/sampling/sampling.hpp"

namespace mmcc {
namespace {

class DeviceStore final : public MetricStore {
 public:
  DeviceStore(Context& context, const Classes& classes, std::unique_ptr<DeviceMetric> metric)
      : context_(context), classes_(classes), metric_(std::move(metric)) {}

  Clustering round(Radii radii) override {
    DeviceClustering result = metric_->round(fraction(radii.r1), fraction(radii.r2),
                                             finish_on_host(context_, classes_, radii));
    Clustering clustering;
    static_cast<Evaluation&>(clustering) =
        summarise(context_, std::move(result.disagreements), result.clusters);
    clustering.labels = std::move(result.labels);
    clustering.backend = Backend::kCuda;
    return clustering;
  }

  Array<std::int64_t> scores(Radius r1) override {
    const std::vector<std::int64_t> scores = metric_->scores(fraction(r1));
    return {scores.begin(), scores.end()};
  }

  Rows<NearClass> balls() override {
    const DeviceBalls balls = metric_->balls();
    Rows<NearClass> rows;
    rows.offsets.assign(balls.offsets.begin(), balls.offsets.end());
    rows.items.resize(balls.ids.size());
    for (std::size_t i = 0; i < balls.ids.size(); ++i)
      rows.items[i] = {balls.ids[i], balls.differences[i]};
    return rows;
  }

  Backend backend() const override { return Backend::kCuda; }

 private:
  Context& context_;
  const Classes& classes_;
  std::unique_ptr<DeviceMetric> metric_;
};

class GpuSearch final : public BallSearch {
 public:
  GpuSearch(std::unique_ptr<DeviceSearch> search, std::unique_ptr<BallSearch> host,
            std::size_t min_batch)
      : search_(std::move(search)), host_(std::move(host)), min_batch_(min_batch) {}

  PairTotals total(Fraction r1, Fraction radius) override { return search_->total(r1, radius); }

  void find(std::span<const ClassId> classes, Fraction radius, const PairSink& sink) override {
    if (classes.size() < min_batch_) return host_->find(classes, radius, sink);
    search_->forget(std::exchange(newly_forgotten_, {}));
    std::vector<NearClass> run;
    search_->find(classes, radius, [&](std::span<const FoundPair> pairs) {
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        run.push_back({pairs[i].column, pairs[i].difference});
        if (i + 1 < pairs.size() && pairs[i + 1].row == pairs[i].row) continue;
        sink(pairs[i].row, run, 0);
        run.clear();
      }
    });
  }

  void forget(std::span<const ClassId> classes) override {
    host_->forget(classes);
    newly_forgotten_.insert(newly_forgotten_.end(), classes.begin(), classes.end());
  }

  void restart() override {
    host_->restart();
    newly_forgotten_.clear();
    search_->restart();
  }

  Backend backend() const override { return Backend::kCuda; }

 private:
  std::unique_ptr<DeviceSearch> search_;
  std::unique_ptr<BallSearch> host_;
  std::size_t min_batch_;
  std::vector<ClassId> newly_forgotten_;  // Not yet known to the device.
};

// A stated limit holds on a GPU too, and a rank always brings its pairs to the host.
std::uint64_t max_device_pairs(const Context& context, const JoinTask& task) {
  // Both ends of a pair, as downloaded and as listed.
  constexpr std::uint64_t kBytesPerDownloadedPair = 4 * sizeof(NearClass);
  const std::uint64_t allowed = task.max_pairs.value_or(kNoPairLimit);
  if (!context.memory_budget() && context.ranks() == nullptr) return allowed;
  return std::min(allowed, room_for_pairs(context, task) / kBytesPerDownloadedPair);
}

// Returns use(input).
template <typename Use>
auto with_device_input(Context& context, const JoinTask& task, Fraction r1,
                       const DeviceTuning& tuning, Use use) {
  context.progress().stage = "near pairs on the GPU";
  const Classes& classes = task.classes;
  const auto windows = tabulate<ClassId>(context, classes.count(), [&](std::size_t x) {
    return classes.window_begin(static_cast<ClassId>(x), task.radius);
  });
  const ClassRange rows = task.rows.value_or(ClassRange{0, classes.count()});
  return use(DeviceInput{
      .member_offsets = classes.members.offsets,
      .members = classes.members.items,
      .sizes = classes.sizes,
      .twin_differences = classes.twin_differences,
      .window_begins = windows,
      .radius = task.radius,
      .cut_rule = cut_rule(task),
      .r1 = r1,
      .tuning = tuning,
      .poll = [&context] { context.throw_if_cancelled(); },
      .estimator =
          task.sampling == nullptr ? std::nullopt : std::optional(task.sampling->estimator),
      .samples =
          task.sampling == nullptr ? std::span<const Vertex>() : task.sampling->samples.items,
      .rows_begin = rows.begin,
      .rows_end = rows.end,
      .max_pairs = max_device_pairs(context, task),
      .host_bytes = available_memory(),
  });
}

}  // namespace

std::unique_ptr<ResidentGraph> upload(Context& context, const Graph& graph, Device& device) {
  // A graph's rows lie end to end.
  const Vertex* first = graph.vertex_count() == 0 ? nullptr : graph.neighbours(0).data();
  auto offsets = tabulate<std::uint64_t>(
      context, graph.vertex_count() + std::size_t{1}, [&](std::size_t u) -> std::uint64_t {
        return u == graph.vertex_count() ? 2 * graph.edge_count()
                                         : graph.neighbours(static_cast<Vertex>(u)).data() - first;
      });
  return device.upload({.offsets = offsets, .neighbours = {first, 2 * graph.edge_count()}});
}

std::unique_ptr<MetricStore> store_on_device(Context& context, const JoinTask& task, Radius r1,
                                             ResidentGraph& resident, const DeviceTuning& tuning) {
  return std::make_unique<DeviceStore>(
      context, task.classes,
      with_device_input(context, task, fraction(r1), tuning,
                        [&](const DeviceInput& input) { return resident.build(input); }));
}

std::unique_ptr<DeviceSearch> build_device_search(Context& context, const JoinTask& task,
                                                  ResidentGraph& resident,
                                                  const DeviceTuning& tuning) {
  return with_device_input(context, task, task.radius, tuning,
                           [&](const DeviceInput& input) { return resident.build_search(input); });
}

std::unique_ptr<BallSearch> make_device_search(Context& context, const JoinTask& task,
                                               ResidentGraph& resident,
                                               const DeviceTuning& tuning) {
  return std::make_unique<GpuSearch>(build_device_search(context, task, resident, tuning),
                                     make_cpu_search(context, task), tuning.min_batch);
}

std::unique_ptr<MetricStore> make_device_store(Context& context, const JoinTask& task, Radius r1,
                                               ResidentGraph& resident,
                                               const DeviceTuning& tuning) {
  try {
    return store_on_device(context, task, r1, resident, tuning);
  } catch (const TooManyPairs&) {
    return make_recomputing_store(context, task,
                                  make_device_search(context, task, resident, tuning));
  }
}

}  // namespace mmcc
