// Keys only fall, so sorting the centres by their key when picked gives the sequential numbering.
#include "labels.cuh"

#include "evaluation.cuh"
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

struct InvertScores {
  const std::uint32_t* chosen;
  const std::int64_t* scores;
  std::uint64_t ceiling;
  std::uint64_t* keys;

  __device__ void operator()(std::uint64_t i) const { keys[i] = ceiling - scores[chosen[i]]; }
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

  __device__ void operator()(std::uint64_t u) const {
    if (centres[u] != u) labels[u] = labels[centres[u]];
  }
};

}  // namespace

DeviceClustering label_and_count(const Stream& stream, const DeviceGraph& graph,
                                 const Centres& centres) {
  const TraceRange trace("mmcc: labels");
  const std::uint64_t n = centres.of_vertex.size();
  auto chosen = stream.allocate<std::uint32_t>(n);
  const auto labels = stream.allocate<std::uint32_t>(n);
  for_each_index(stream, n, MarkCentres{centres.of_vertex.data(), labels.data()});
  const std::uint32_t clusters = select_present(stream, labels, chosen);
  // A score has at most kScale from each vertex, which spares the sort its high bits.
  const std::uint64_t ceiling = kScale * n;
  auto keys = stream.allocate<std::uint64_t>(clusters);
  for_each_index(stream, clusters,
                 InvertScores{chosen.data(), centres.scores.data(), ceiling, keys.data()});
  sort_by_key(stream, keys, chosen, bits_up_to(ceiling));

  for_each_index(stream, clusters, LabelCentres{chosen.data(), labels.data()});
  for_each_index(stream, n, LabelMembers{centres.of_vertex.data(), labels.data()});
  DeviceClustering result;
  result.clusters = clusters;
  std::tie(result.labels, result.disagreements) = stream.download_all(
      labels, count_disagreements(*graph.adjacency, labels, count_members(stream, labels)));
  return result;
}

}  // namespace mmcc::gpu
