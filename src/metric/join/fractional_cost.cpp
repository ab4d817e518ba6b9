// The fractional cost of the metric. It needs every pair with a common neighbour, so the pairs are
// streamed and never stored.
#include <atomic>
#include <limits>

#include "graph/traverse.hpp"
#include "metric/join/join.hpp"
#include "mmcc/metric.hpp"

namespace mmcc {
namespace {

// Any two vertices with a common neighbour are this near.
constexpr std::uint32_t kLargest = std::numeric_limits<std::uint32_t>::max();
constexpr Fraction kTwoHops{kLargest - 1, kLargest};

// What a pair adds to the cost of either end, in units of 1 / kScale, if every edge costs 1 to
// begin with. Integer sums keep the result independent of the order.
std::int64_t cost_change(Fraction distance, bool positive) {
  const std::int64_t similarity = static_cast<std::int64_t>(kScale) - scaled(distance);
  return positive ? -similarity : similarity;
}

}  // namespace

std::vector<double> fractional_costs(const Graph& graph, const RunOptions& run) {
  Context context(run);
  const Classes classes = make_classes(context, graph);
  auto costs = tabulate<std::int64_t>(context, classes.count(), [&](std::size_t i) {
    const auto x = static_cast<ClassId>(i);
    return static_cast<std::int64_t>(kScale * (classes.sizes[x] - 1)) +
           cost_change(classes.twin_distance(x), classes.twin_differences[x] == 0) *
               (classes.weight(x) - 1);
  });
  join(context, {graph, classes, kTwoHops}, [&](ClassId x, std::span<const NearClass> others, int) {
    std::int64_t own = 0;
    for (const auto [y, difference] : others) {
      const std::int64_t change =
          cost_change(classes.distance(x, y, difference),
                      adjacent(graph, classes.leader(x), classes.leader(y)));
      own += change * classes.weight(y);
      std::atomic_ref(costs[y]).fetch_add(change * classes.weight(x), std::memory_order_relaxed);
    }
    std::atomic_ref(costs[x]).fetch_add(own, std::memory_order_relaxed);
  });
  std::vector<double> by_vertex(graph.vertex_count());
  for (ClassId x = 0; x < classes.count(); ++x) {
    for (const Vertex u : classes.members[x]) by_vertex[u] = static_cast<double>(costs[x]) / kScale;
  }
  return by_vertex;
}

}  // namespace mmcc
