// The pairs of vertices within a radius, listed or counted. They are found between classes of twins
// and expanded one vertex at a time. A count multiplies the classes' weights and expands nothing.
#include "methods/near_pair_queries.hpp"

#include <atomic>

#include "backend/stages.hpp"
#include "metric/balls/vertex_pairs.hpp"

namespace mmcc {

void stream_near_pairs(const Graph& graph, Radius radius, const RunOptions& run,
                       const std::function<void(std::span<const NearPair>)>& consume) {
  Context context(run);
  Stages stages(context, graph);
  const Classes classes = stages.classes();
  const auto store = stages.store({graph, classes, fraction(radius)}, radius);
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
  Stages stages(context, graph);
  // The CPU can count without storing, so a GPU is used only if it is asked for by name.
  const bool on_gpu = context.backend() == Backend::kCuda;
  const Classes classes = on_gpu ? stages.classes() : make_classes(context, graph);
  const JoinTask task{graph, classes, fraction(radius)};
  std::atomic<std::uint64_t> total = count_twin_pairs(classes, fraction(radius));
  const auto add = [&](ClassId x, std::span<const NearClass> others, ClassId below) {
    std::uint64_t count = 0;
    for (const NearClass other : others) count += other.id < below ? classes.weight(other.id) : 0;
    total += count * classes.weight(x);
  };
  if (on_gpu) {
    const auto store = stages.store(task, radius);
    const BallSource ball_of = store->ball_source();
    for (ClassId x = 0; x < classes.count(); ++x) add(x, ball_of(x), x);
  } else {
    join(context, task, [&](ClassId x, std::span<const NearClass> others, int) {
      add(x, others, classes.count());
    });
  }
  return total;
}

}  // namespace mmcc
