// A small graph would skip the locality order and leave most moves to the host, so this forces both
// on the device.
#include "backend/cuda/stage_check.hpp"

#include "backend/cuda/device_store.hpp"
#include "backend/cuda/resident_stages.hpp"
#include "evaluate/disagreements.hpp"
#include "search/lower_total.hpp"
#include "search/starts.hpp"

namespace mmcc {
namespace {

auto fields_of(const Classes& classes) {
  return std::tie(classes.members.offsets, classes.members.items, classes.sizes,
                  classes.twin_differences, classes.band_low, classes.band_high,
                  classes.first_of_size);
}

// Each vertex is labelled with its first neighbour. That is poor enough for moves of every kind,
// and leaves some labels unused.
std::vector<Label> rough_labels(const Graph& graph) {
  std::vector<Label> labels = singletons(graph.vertex_count());
  for (Label& label : labels) {
    if (graph.degree(label) != 0) label = graph.neighbours(label).front();
  }
  return labels;
}

}  // namespace

std::string compare_stages_with_cpu(const Context& parent, Device& device, const Graph& graph) {
  Context context({.threads = parent.threads()});
  const auto resident = upload(context, graph, device);
  for (const Vertex cached_vertices : {kCachedVertices, Vertex{1}}) {
    if (fields_of(classes_on_device(context, graph, *resident, cached_vertices)) !=
        fields_of(make_classes(context, graph, cached_vertices))) {
      return "classes";
    }
  }
  const Clustering start = make_clustering(context, graph, rough_labels(graph));
  const Evaluation counted = evaluate_on_device(context, *resident, start.labels);
  if (counted.disagreements != start.disagreements || counted.clusters != start.clusters) {
    return "disagreements";
  }
  Partition partition(context, start);
  lower_total(context, graph, partition);
  const Clustering expected = partition.clustering(context);
  const Clustering found =
      lower_total_on_device(context, graph, *resident, start, /*few_moves=*/0).clustering(context);
  const bool same =
      found.labels == expected.labels && found.disagreements == expected.disagreements;
  return same ? "" : "lowered labels";
}

}  // namespace mmcc
