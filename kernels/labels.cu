// Keys only fall, so sorting the centres by their key when picked gives the sequential numbering.
#include "labels.cuh"

#include "primitives.cuh"

namespace mmcc::gpu {
namespace {

struct MarkCentres {
  const std::uint32_t* centres;
  std::uint32_t* marks;

  __device__ void operator()(std::uint64_t u) const {
    marks[u] = centres[u] == u ? centres[u] : kNone;
  }
};

struct NegateScores {
  const std::uint32_t* chosen;
  const std::int64_t* scores;
  std::int64_t* keys;

  __device__ void operator()(std::uint64_t i) const { keys[i] = -scores[chosen[i]]; }
};

struct LabelCentres {
  const std::uint32_t* chosen;
  std::uint32_t* labels;

  __device__ void operator()(std::uint64_t i) const {
    labels[chosen[i]] = static_cast<std::uint32_t>(i);
  }
};

struct LabelMembers {
  const std::uint32_t* centres;
  std::uint32_t* labels;
  std::uint32_t* cluster_sizes;

  __device__ void operator()(std::uint64_t u) const {
    const std::uint32_t label = labels[centres[u]];
    if (centres[u] != u) labels[u] = label;
    atomicAdd(cluster_sizes + label, 1U);
  }
};

struct CountInside {
  GraphView graph;
  const std::uint32_t* labels;
  std::uint32_t* inside;

  __device__ void operator()(std::uint64_t entry, bool in_range) const {
    const std::uint32_t u = in_range ? row_of(graph.offsets, graph.vertex_count, entry) : kNone;
    add_by_row(inside, u, in_range && labels[u] == labels[graph.neighbours[entry]] ? 1U : 0U);
  }
};

struct InsideToDisagreements {
  GraphView graph;
  const std::uint32_t* labels;
  const std::uint32_t* cluster_sizes;
  std::uint32_t* counts;

  __device__ void operator()(std::uint64_t u) const {
    const auto size = static_cast<std::uint32_t>(graph.offsets[u + 1] - graph.offsets[u] + 1);
    counts[u] = disagreements_of(size, cluster_sizes[labels[u]], counts[u] + 1);
  }
};

}  // namespace

DeviceClustering label_and_count(const Stream& stream, const DeviceGraph& graph,
                                 const Centres& centres) {
  const TraceRange trace("mmcc: labels");
  const GraphView view = graph.view();
  const std::uint32_t n = view.vertex_count;
  Buffer<std::uint32_t> chosen(n);
  const Buffer<std::uint32_t> labels(n);
  for_each_index(stream, n, MarkCentres{centres.of_vertex.data(), labels.data()});
  const std::uint32_t clusters = select_present(stream, labels, chosen);
  Buffer<std::int64_t> keys(clusters);
  for_each_index(stream, clusters, NegateScores{chosen.data(), centres.scores.data(), keys.data()});
  sort_by_key(stream, keys, chosen);

  const auto sizes = stream.zeros<std::uint32_t>(clusters);
  const auto counts = stream.zeros<std::uint32_t>(n);
  for_each_index(stream, clusters, LabelCentres{chosen.data(), labels.data()});
  for_each_index(stream, n, LabelMembers{centres.of_vertex.data(), labels.data(), sizes.data()});
  for_each_in_blocks(stream, graph.neighbours.size(),
                     CountInside{view, labels.data(), counts.data()});
  for_each_index(stream, n,
                 InsideToDisagreements{view, labels.data(), sizes.data(), counts.data()});
  return {stream.download(labels), stream.download(counts), clusters};
}

}  // namespace mmcc::gpu
