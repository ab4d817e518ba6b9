#include "cluster/near_pair_queries.hpp"

#include <atomic>

#include "backend/metric_store.hpp"
#include "metric/vertex_pairs.hpp"

namespace mmcc {

void stream_near_pairs(const Graph& graph, Radius radius, const RunOptions& run,
                       const std::function<void(std::span<const NearPair>)>& consume) {
  Context context(run);
  const Classes classes = make_classes(context, graph);
  const auto store = make_metric_store(context, {graph, classes, fraction(radius)}, radius);
  for_each_vertex_pair(context, classes, store->ball_source(), fraction(radius), consume);
}

std::vector<NearPair> near_pairs(const Graph& graph, Radius radius, const RunOptions& run) {
  std::vector<NearPair> pairs;
  stream_near_pairs(graph, radius, run, [&](std::span<const NearPair> row) {
    pairs.insert(pairs.end(), row.begin(), row.end());
  });
  return pairs;
}

std::uint64_t count_near_pairs(const Graph& graph, Radius radius, const RunOptions& run) {
  Context context(run);
  const Classes classes = make_classes(context, graph);
  const JoinTask task{graph, classes, fraction(radius)};
  std::atomic<std::uint64_t> total = count_twin_pairs(classes, fraction(radius));
  const auto add = [&](ClassId x, std::span<const NearClass> others, ClassId below) {
    std::uint64_t count = 0;
    for (const NearClass other : others) count += other.id < below ? classes.weight(other.id) : 0;
    total += count * classes.weight(x);
  };
  if (context.backend() == Backend::kCuda) {
    const auto store = make_metric_store(context, task, radius);
    const BallSource ball_of = store->ball_source();
    for (ClassId x = 0; x < classes.count(); ++x) add(x, ball_of(x), x);
  } else {
    // The CPU can count without storing.
    join(context, task, [&](ClassId x, std::span<const NearClass> others, int) {
      add(x, others, classes.count());
    });
  }
  return total;
}

}  // namespace mmcc
