// The CUDA back end as a MetricStore: translates to and from the module's plain data.
#include "backend/metric_store.hpp"
#include "evaluate/disagreements.hpp"
#include "metric/sampling.hpp"

namespace mmcc {
namespace {

class DeviceStore final : public MetricStore {
 public:
  explicit DeviceStore(std::unique_ptr<DeviceMetric> metric) : metric_(std::move(metric)) {}

  Clustering round(Radii radii) override {
    DeviceClustering result = metric_->round(fraction(radii.r1), fraction(radii.r2));
    Clustering clustering;
    static_cast<Evaluation&>(clustering) =
        summarise(std::move(result.disagreements), result.clusters);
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
  std::unique_ptr<DeviceMetric> metric_;
};

}  // namespace

std::unique_ptr<MetricStore> make_device_store(Context& context, const JoinTask& task, Radius r1,
                                               Device& device, const DeviceTuning& tuning) {
  context.progress().stage = "near pairs on the GPU";
  const Graph& graph = task.graph;
  const Classes& classes = task.classes;
  // A graph's rows lie end to end.
  const Vertex* first = graph.vertex_count() == 0 ? nullptr : graph.neighbours(0).data();
  auto offsets = tabulate<std::uint64_t>(
      context, graph.vertex_count() + std::size_t{1}, [&](std::size_t u) -> std::uint64_t {
        return u == graph.vertex_count() ? 2 * graph.edge_count()
                                         : graph.neighbours(static_cast<Vertex>(u)).data() - first;
      });
  const auto windows = tabulate<ClassId>(context, classes.count(), [&](std::size_t x) {
    return classes.window_begin(static_cast<ClassId>(x), task.radius);
  });
  const ClassRange rows = task.rows.value_or(ClassRange{0, classes.count()});
  return std::make_unique<DeviceStore>(device.build({
      .offsets = offsets,
      .neighbours = {first, 2 * graph.edge_count()},
      .member_offsets = classes.members.offsets,
      .members = classes.members.items,
      .sizes = classes.sizes,
      .twin_differences = classes.twin_differences,
      .window_begins = windows,
      .radius = task.radius,
      .r1 = fraction(r1),
      .tuning = tuning,
      .poll = [&context] { context.throw_if_cancelled(); },
      .estimator =
          task.sampling == nullptr ? std::nullopt : std::optional(task.sampling->estimator),
      .samples =
          task.sampling == nullptr ? std::span<const Vertex>() : task.sampling->samples.items,
      .rows_begin = rows.begin,
      .rows_end = rows.end,
  }));
}

}  // namespace mmcc
