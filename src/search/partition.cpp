#include "search/partition.hpp"

#include "evaluate/disagreements.hpp"

namespace mmcc {

Partition::Partition(Context& context, const Clustering& clustering)
    : labels_(tabulate<Label>(context, clustering.labels.size(),
                              [&](std::size_t u) { return clustering.labels[u]; })),
      members_(context, labels_),
      sizes_(count_members(context, labels_)) {
  offsets_ = tabulate<std::int32_t>(context, count(), [&](std::size_t u) {
    return static_cast<std::int32_t>(clustering.disagreements[u]) - sizes_[labels_[u]];
  });
  unused_ = select(context, sizes_.size(), [&](Label label) { return sizes_[label] == 0; });
}

Clustering Partition::clustering(Context& context) const {
  std::vector<std::uint32_t> counts = filled_vector(count(), 0U);
  context.run_ranges(count(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    for (auto u = static_cast<Vertex>(begin); u < end; ++u) counts[u] = disagreements(u);
  });
  Clustering result;
  static_cast<Evaluation&>(result) = summarise(
      context, std::move(counts), static_cast<std::uint32_t>(sizes_.size() - unused_.size()));
  result.labels = compact_labels(context, labels_);
  return result;
}

std::uint32_t Partition::worst(Context& context) const {
  return greatest(context, count(), [&](Vertex u) { return disagreements(u); });
}

}  // namespace mmcc
