#include "cluster/near_pair_queries.hpp"

#include <atomic>

#include "backend/metric_store.hpp"
#include "metric/vertex_pairs.hpp"

namespace mmcc {

void stream_near_pairs(const Graph& graph, Radius radius, const RunOptions& run,
                       const std::function<void(std::span<const NearPair>)>& consume) {
  Context context(run);
  const Classes classes = make_classes(context, graph);
  const auto store = make_metric_store(context, {graph, classes, fraction(radius)});
  for_each_vertex_pair(context, classes, store->pairs(), fraction(radius), consume);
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
  std::atomic<std::uint64_t> total = count_twin_pairs(classes, fraction(radius));
  join(context, {graph, classes, fraction(radius)},
       [&](ClassId x, std::span<const NearClass> others, int) {
         std::uint64_t count = 0;
         for (const NearClass other : others) count += classes.weight(other.id);
         total += count * classes.weight(x);
       });
  return total;
}

}  // namespace mmcc
