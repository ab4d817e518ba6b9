#include "refine/polish.hpp"

#include <algorithm>

#include "evaluate/disagreements.hpp"
#include "graph/traverse.hpp"
#include "refine/partition.hpp"

namespace mmcc {
namespace {

constexpr Vertex kVerticesPerPoll = 4096;

// A move adds one disagreement to the mover's neighbours in the cluster it leaves, and to its
// non-neighbours in the cluster it joins. None of those may be at the maximum already ("tight").
class Polisher {
 public:
  Polisher(const Graph& graph, std::span<const Label> labels)
      : graph_(graph),
        partition_(
            labels, [&](Vertex u) { return graph.neighbours(u); },
            [&](Vertex u) { return graph.degree(u) + 1; }),
        clusters_(labels.size() + 1),
        waiting_(labels.size(), true) {}

  std::span<const Label> labels() const { return partition_.labels(); }

  // Over every vertex, or only those beside a move. Returns whether any moved.
  bool pass(Context& context, bool everyone) {
    limit_ = 0;
    for (Vertex u = 0; u < partition_.count(); ++u)
      limit_ = std::max(limit_, partition_.disagreements(u));
    std::ranges::fill(clusters_, Cluster{});
    bool moved = false;
    for (Vertex u = 0; u < partition_.count(); ++u) {
      if (u % kVerticesPerPoll == 0 && context.cancelled()) return false;
      if (const Vertex next = u + 1; next < partition_.count() && (everyone || waiting_[next])) {
        for (const Vertex v : graph_.neighbours(next)) __builtin_prefetch(&labels()[v]);
      }
      if (!everyone && !waiting_[u]) continue;
      waiting_[u] = false;
      moved = improve(u) || moved;
    }
    return moved;
  }

 private:
  static constexpr std::int32_t kUnknown = -1;

  struct Cluster {
    std::int32_t neighbours = 0;    // Of the vertex being looked at.
    std::int32_t tight = kUnknown;  // Counted when first needed after a change.
  };

  bool is_tight(Vertex u) const { return partition_.disagreements(u) == limit_; }

  std::int32_t tight_neighbours(Vertex u, Label label) const {
    return static_cast<std::int32_t>(std::ranges::count_if(graph_.neighbours(u), [&](Vertex v) {
      return partition_.label(v) == label && is_tight(v);
    }));
  }

  bool can_join(Vertex u, Label label) {
    std::int32_t& tight = clusters_[label].tight;
    if (tight == kUnknown) {
      tight = 0;
      partition_.for_each_member(label, [&](Vertex v) { tight += is_tight(v) ? 1 : 0; });
    }
    return tight == 0 || tight == tight_neighbours(u, label);
  }

  bool improve(Vertex u) {
    const Label from = partition_.label(u);
    const auto degree = static_cast<std::int32_t>(graph_.degree(u));
    const auto now = static_cast<std::int32_t>(partition_.disagreements(u));
    met_.resize(graph_.degree(u));
    // The counting below would take its cache misses one at a time.
    std::ranges::transform(graph_.neighbours(u), met_.begin(), [&](Vertex v) {
      const Label label = partition_.label(v);
      __builtin_prefetch(&clusters_[label], 1);
      __builtin_prefetch(partition_.sizes() + label);
      return label;
    });
    for (const Label label : met_) ++clusters_[label].neighbours;
    // The total changes by as much as the mover's own count.
    offers_.clear();
    if (degree < now) offers_.emplace_back(degree, partition_.unused_label());
    for (const Label label : met_) {
      const std::int32_t inside = std::exchange(clusters_[label].neighbours, 0);
      const std::int32_t after = degree + partition_.size(label) - 2 * inside;
      if (inside != 0 && label != from && after < now) offers_.emplace_back(after, label);
    }
    if (offers_.empty() || tight_neighbours(u, from) != 0) return false;
    std::ranges::sort(offers_);
    const auto offer =
        std::ranges::find_if(offers_, [&](auto each) { return can_join(u, each.second); });
    if (offer == offers_.end()) return false;
    partition_.move(u, graph_.neighbours(u), offer->second);
    clusters_[from].tight = clusters_[offer->second].tight = kUnknown;
    for (const Vertex v : graph_.neighbours(u)) waiting_[v] = true;
    return true;
  }

  const Graph& graph_;
  Partition partition_;
  std::uint32_t limit_ = 0;
  Array<Cluster> clusters_;
  std::vector<bool> waiting_;
  Array<Label> met_;
  std::vector<std::pair<std::int32_t, Label>> offers_;
};

}  // namespace

std::vector<Label> lower_total(Context& context, const Graph& graph, std::span<const Label> labels,
                               std::uint32_t max_passes) {
  Polisher polisher(graph, labels);
  // A move can also help a vertex that is no neighbour, so the last pass is always over everyone.
  bool everyone = true;
  for (std::uint32_t pass = 0; pass < max_passes; ++pass) {
    const bool moved = polisher.pass(context, everyone);
    if (!moved && everyone) break;
    everyone = !moved;
  }
  return compact_labels(polisher.labels());
}

}  // namespace mmcc
