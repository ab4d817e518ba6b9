// A vertex's disagreements follow from its degree, its cluster's size and the number of its
// neighbours in that cluster. So one pass over the entries is enough, with a thread for each.
#include "evaluation.cuh"

#include "entries.cuh"

namespace mmcc::gpu {
namespace {

// Lanes with the same label share an atomic, so a giant cluster is no hot spot.
struct CountMembers {
  const std::uint32_t* labels;
  std::uint32_t* cluster_sizes;

  __device__ void operator()(std::uint64_t u, bool in_range) const {
    const std::uint32_t label = in_range ? labels[u] : kNone;
    const std::uint32_t mates = __match_any_sync(kAllLanes, label);
    if (in_range && lane_id() == static_cast<std::uint32_t>(first_lane(mates))) {
      atomicAdd(cluster_sizes + label, static_cast<std::uint32_t>(__popc(mates)));
    }
  }
};

struct CountInside {
  const std::uint32_t* neighbours;
  const std::uint32_t* labels;
  std::uint32_t* inside;

  __device__ void operator()(std::uint32_t u, std::uint64_t entry) const {
    const bool alike = u != kNone && labels[u] == labels[neighbours[entry]];
    const std::uint32_t found = __match_any_sync(kAllLanes, u) & __ballot_sync(kAllLanes, alike);
    if (alike && lane_id() == static_cast<std::uint32_t>(first_lane(found))) {
      atomicAdd(inside + u, static_cast<std::uint32_t>(__popc(found)));
    }
  }
};

struct InsideToDisagreements {
  AdjacencyView graph;
  const std::uint32_t* labels;
  const std::uint32_t* cluster_sizes;
  std::uint32_t* counts;

  __device__ void operator()(std::uint64_t u) const {
    counts[u] = disagreements_of(graph.degree(u) + 1, cluster_sizes[labels[u]], counts[u] + 1);
  }
};

struct CountClusters {
  const std::uint32_t* cluster_sizes;
  std::uint32_t* clusters;

  __device__ void operator()(std::uint64_t label, bool in_range) const {
    claim_by_warp(clusters, in_range && cluster_sizes[label] != 0);
  }
};

}  // namespace

Buffer<std::uint32_t> count_members(const Stream& stream, const Buffer<std::uint32_t>& labels) {
  auto sizes = stream.zeros<std::uint32_t>(labels.size() + 1);
  for_each_in_blocks(stream, labels.size(), CountMembers{labels.data(), sizes.data()});
  return sizes;
}

Buffer<std::uint32_t> count_disagreements(const Adjacency& adjacency,
                                          const Buffer<std::uint32_t>& labels,
                                          const Buffer<std::uint32_t>& cluster_sizes) {
  const Stream& stream = adjacency.stream;
  const AdjacencyView graph = adjacency.view();
  auto counts = stream.zeros<std::uint32_t>(graph.vertex_count);
  for_each_entry(stream, graph.offsets, graph.vertex_count, adjacency.neighbours.size(),
                 CountInside{graph.neighbours, labels.data(), counts.data()});
  for_each_index(stream, graph.vertex_count,
                 InsideToDisagreements{graph, labels.data(), cluster_sizes.data(), counts.data()});
  return counts;
}

DeviceEvaluation evaluate_labels(const Adjacency& adjacency,
                                 std::span<const std::uint32_t> labels) {
  const TraceRange trace("mmcc: evaluation");
  const Stream& stream = adjacency.stream;
  const auto uploaded = stream.upload(labels);
  const auto sizes = count_members(stream, uploaded);
  const auto clusters = stream.zeros<std::uint32_t>(1);
  for_each_in_blocks(stream, sizes.size(), CountClusters{sizes.data(), clusters.data()});
  auto [counts, total] =
      stream.download_all(count_disagreements(adjacency, uploaded, sizes), clusters);
  return {std::move(counts), total[0]};
}

}  // namespace mmcc::gpu
