// Translates the stages round the join to and from the module's plain data.
//
// Lowering the total is shared with the host. The device runs the rounds that move many vertices.
// The host moves a queue of vertices in turn, and runs the last rounds, which touch little. Both
// follow one rule, so the result does not depend on where the work changes hands.
#include "backend/cuda/resident_stages.hpp"

#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "mmcc/error.hpp"
#include "search/lower_total.hpp"

namespace mmcc {
namespace {

// A round on the device looks at every vertex and waits for each step, where the host looks only
// round the moves. So the host takes over below a few moves, and one for this many vertices.
constexpr std::uint32_t kFewMoves = 8;
constexpr std::uint32_t kVerticesPerMove = 4096;

// Going back to the device after a queue also costs the host several passes over the vertices, so
// it takes this many times as many changes.
constexpr std::uint64_t kReturnFactor = 32;

}  // namespace

Classes classes_on_device(Context& context, const Graph& graph, ResidentGraph& resident,
                          Vertex cached_vertices) {
  context.throw_if_cancelled();
  Classes classes;
  if (graph.vertex_count() >= cached_vertices) place_band(graph, classes);
  const Vertex largest = max_degree(graph);
  const DeviceClasses found = resident.classes(
      {.max_degree = largest, .band_low = classes.band_low, .band_high = classes.band_high});
  classes.members.offsets.assign(found.member_offsets.begin(), found.member_offsets.end());
  classes.members.items.assign(found.members.begin(), found.members.end());
  classes.sizes.assign(found.sizes.begin(), found.sizes.end());
  classes.twin_differences.assign(found.twin_differences.begin(), found.twin_differences.end());
  for (ClassId x = 0; x < classes.count(); ++x) {
    classes.first_of_size.resize(classes.size_floor(classes.sizes[x]) + std::size_t{1}, x);
  }
  // Up to one past the largest size.
  classes.first_of_size.resize(largest + std::size_t{3}, classes.count());
  return classes;
}

Evaluation evaluate_on_device(Context& context, ResidentGraph& resident,
                              std::span<const Label> labels) {
  DeviceEvaluation found = resident.evaluate(labels);
  return summarise(context, std::move(found.disagreements), found.clusters);
}

Partition lower_total_on_device(Context& context, const Graph& graph, ResidentGraph& resident,
                                const Clustering& start, std::optional<std::uint32_t> few_moves) {
  DeviceDescentStart from{
      .labels = start.labels,
      .disagreements = start.disagreements,
      .cap = start.max_disagreement,
      .max_degree = max_degree(graph),
      .few_moves = few_moves.value_or(kFewMoves + graph.vertex_count() / kVerticesPerMove),
      .stops = [&context] { return context.cancelled(); }};
  Clustering state;
  const auto steadily = [&](auto work) {
    const Context::Steady steady(context);
    return work();
  };
  while (true) {
    DeviceDescent paused = resident.lower_total(from);
    state.labels = std::move(paused.labels);
    state.disagreements = std::move(paused.disagreements);
    Partition partition = steadily([&] { return Partition(context, state); });
    move_in_turn(graph, partition, from.cap, paused.queue, paused.changed);
    if (paused.queue.empty() || paused.changed.size() <= kReturnFactor * from.few_moves) {
      try {
        lower_total(context, graph, partition, paused.changed, from.cap);
      } catch (const Interrupted&) {
        // The moves made so far stand.
      }
      return partition;
    }
    state = steadily([&] { return partition.clustering(context); });
    from.labels = state.labels;
    from.disagreements = state.disagreements;
  }
}

}  // namespace mmcc
