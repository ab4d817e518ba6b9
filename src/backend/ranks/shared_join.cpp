// Every rank has the classes. The blocks of the index come to each in turn, it joins its own rows
// against them, and the pairs stay where they were found while they are rounded (see rounds.cpp).
#include "backend/ranks/shared_join.hpp"

#include <chrono>

#include "backend/ranks/rounds.hpp"
#include "backend/store/metric_store.hpp"
#include "evaluate/disagreements.hpp"
#include "rounding/round.hpp"

namespace mmcc {
namespace {

// Fewer wedges take a few seconds at most.
constexpr double kManyWedges = 4e9;

// The routes on bits are then many times quicker, but need every row.
bool is_dense(const GraphShare& graph) {
  if (!may_use_bits(graph.vertex_count(), graph.edge_count())) return false;
  const double mean =
      2 * static_cast<double>(graph.edge_count()) / std::max(1U, graph.vertex_count());
  return mean * mean * graph.vertex_count() > kManyWedges;
}

Rows<NearClass> find_own_balls(Context& context, const JoinTask& task) {
  // A rank that runs out of room must still take part in the rest of the join.
  std::atomic<bool> is_full = false;
  const auto produce = [&](const PairSink& sink) {
    join(context, task, [&](ClassId x, std::span<const NearClass> others, int worker) {
      try {
        if (!is_full) sink(x, others, worker);
      } catch (const TooManyPairs&) {
        is_full = true;
      }
    });
  };
  const NearPairs near = collect_near_pairs(context, produce, room_for_pairs(context, task));
  Ranks& ranks = *context.ranks();
  if (ranks.any(is_full)) throw NeedsWholeGraph{"the near pairs do not fit in memory"};
  ranks.usage().near_pairs = near.count;
  return list_balls(context, near, task.classes.count());
}

std::vector<Label> find_labels(Context& context, const GraphShare& graph, const Classes& classes,
                               Radii radii) {
  const auto start = std::chrono::steady_clock::now();
  const Rows<NearClass> balls = find_own_balls(context, {.graph = graph.rows(),
                                                         .classes = classes,
                                                         .radius = fraction(radii.reach()),
                                                         .share = &graph});
  context.ranks()->usage().join_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return number_clusters(context, round_across_ranks(context, classes, balls, radii));
}

}  // namespace

Clustering round_by_index_blocks(Context& context, const GraphShare& graph, Array<Vertex> groups,
                                 Radii radii) {
  if (is_dense(graph)) throw NeedsWholeGraph{"the graph is dense"};
  const Classes classes = make_classes(context, graph, groups);
  groups = Array<Vertex>();
  return make_clustering(context, graph, find_labels(context, graph, classes, radii));
}

}  // namespace mmcc
