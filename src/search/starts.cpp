#include "search/starts.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <unordered_map>

#include "graph/traverse.hpp"
#include "metric/arithmetic.hpp"
#include "search/partition.hpp"

namespace mmcc {
namespace {

constexpr std::uint64_t kWorkPerPoll = 1U << 20;

// A priority queue whose keys may fall without notice, and are pushed again when they rise.
class FallingHeap {
 public:
  void push(std::int64_t key, std::uint32_t id) { entries_.emplace(key, id); }

  // Drops the entries for which key_of is kGone.
  template <typename KeyOf>
  std::uint32_t top(KeyOf key_of) {
    while (true) {
      const auto [key, id] = entries_.top();
      const std::int64_t now = key_of(id);
      if (now == key) return id;
      // A key that rises and falls in turn would otherwise leave one more copy each time.
      while (!entries_.empty() && entries_.top() == std::pair(key, id)) entries_.pop();
      if (now != kGone && now < key) push(now, id);
    }
  }

  static constexpr std::int64_t kGone = std::numeric_limits<std::int64_t>::min();

 private:
  std::priority_queue<std::pair<std::int64_t, std::uint32_t>> entries_;
};

class Merger {
 public:
  explicit Merger(const Region& region)
      : region_(region),
        partition_(region.partition(singletons(region.count()))),
        marks_(region.count(), 0) {
    for (Vertex u = 0; u < region.count(); ++u) clusters_.push(partition_.disagreements(u), u);
  }

  std::vector<Label> labels() const {
    return {partition_.labels().begin(), partition_.labels().end()};
  }
  std::uint64_t work() const { return work_; }

  // Tries one merge. Returns false once the worst vertex has none left, or is served well enough.
  bool step(std::uint32_t good_enough) {
    const Vertex u = worst_of(clusters_.top([&](Label label) -> std::int64_t {
      return partition_.size(label) == 0 ? FallingHeap::kGone
                                         : partition_.disagreements(worst_of(label));
    }));
    if (partition_.disagreements(u) <= good_enough) return false;
    std::vector<Vertex>& candidates = candidates_of(u);
    if (candidates.empty()) return false;
    const Label other = partition_.label(candidates.back());
    candidates.pop_back();
    if (other != partition_.label(u)) try_merge(u, other);
    return true;
  }

 private:
  // Singletons have no heap.
  Vertex worst_of(Label label) {
    Vertex only = 0;
    if (partition_.size(label) == 1) {
      partition_.for_each_member(label, [&](Vertex u) { only = u; });
      return only;
    }
    return members_[label].top([&](Vertex u) -> std::int64_t {
      return partition_.label(u) == label ? partition_.offset(u) : FallingHeap::kGone;
    });
  }

  void mark(Vertex u, std::uint8_t value) {
    marks_[u] = value;
    for (const Vertex v : region_.neighbours[u]) marks_[v] = value;
  }

  // The neighbours not yet tried, the most similar last.
  std::vector<Vertex>& candidates_of(Vertex u) {
    const auto [found, fresh] = candidates_.try_emplace(u);
    if (!fresh) return found->second;
    mark(u, 1);
    std::vector<std::pair<std::int64_t, Vertex>> ranked;
    for (const Vertex v : region_.neighbours[u]) {
      std::int64_t common = 1;
      for (const Vertex w : region_.neighbours[v]) common += marks_[w];
      // Common neighbours less differing ones, without the term that all candidates share.
      ranked.emplace_back(3 * common - region_.sizes[v], v);
      work_ += region_.neighbours.size(v);
    }
    mark(u, 0);
    std::ranges::sort(ranked);
    for (const auto& entry : ranked) found->second.push_back(entry.second);
    return found->second;
  }

  // Offsets only fall as members arrive, and only rise as they leave.
  void move_group(Label to) {
    for (const Vertex v : group_) {
      partition_.move(v, region_.neighbours[v], to);
      work_ += region_.neighbours.size(v) + 1;
    }
    for (const Vertex v : group_) members_[to].push(partition_.offset(v), v);
  }

  void try_merge(Vertex u, Label other) {
    const std::uint32_t limit = partition_.disagreements(u);
    Label small = partition_.label(u);
    Label large = other;
    if (partition_.size(small) > partition_.size(large)) std::swap(small, large);
    if (partition_.size(large) == 1)
      members_[large].push(partition_.offset(worst_of(large)), worst_of(large));
    group_.clear();
    partition_.for_each_member(small, [&](Vertex v) { group_.push_back(v); });
    members_.erase(small);
    move_group(large);
    const std::uint32_t merged = partition_.disagreements(worst_of(large));
    if (merged <= limit) return clusters_.push(merged, large);

    move_group(small);
    for (const Vertex v : group_) {
      for (const Vertex w : region_.neighbours[v]) {
        if (partition_.label(w) == large) members_[large].push(partition_.offset(w), w);
      }
    }
  }

  const Region& region_;
  Partition partition_;
  FallingHeap clusters_;
  std::unordered_map<Label, FallingHeap> members_;
  std::unordered_map<Vertex, std::vector<Vertex>> candidates_;
  std::vector<std::uint8_t> marks_;
  std::vector<Vertex> group_;
  std::uint64_t work_ = 0;
};

}  // namespace

std::vector<Label> singletons(Vertex count) {
  std::vector<Label> labels = filled_vector(count, Label{0});
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

std::vector<Label> merge_greedily(Context& context, const Region& region, std::uint64_t max_work,
                                  std::uint32_t good_enough) {
  if (region.count() == 0) return {};
  Merger merger(region);
  for (std::uint64_t polled = 0; merger.work() < max_work && merger.step(good_enough);) {
    if (merger.work() - polled < kWorkPerPoll) continue;
    polled = merger.work();
    if (context.cancelled()) break;
  }
  return merger.labels();
}

std::vector<Label> gather_round_hubs(Context& context, const Graph& graph, std::uint32_t guess,
                                     std::uint64_t max_work) {
  std::vector<Label> labels = singletons(graph.vertex_count());
  std::vector<bool> taken(graph.vertex_count(), false);
  std::vector<std::uint32_t> common(graph.vertex_count(), 0);
  const auto is_hub = [&](Vertex u) { return graph.degree(u) > 3 * std::uint64_t{guess}; };
  std::uint64_t work = 0;
  for (Vertex u = 0; u < graph.vertex_count() && work < max_work; ++u) {
    if (taken[u] || !is_hub(u)) continue;
    if (context.cancelled()) break;
    std::vector<Vertex> met;
    for_each_closed(graph, u, [&](Vertex w) {
      work += graph.degree(w);
      for_each_closed(graph, w, [&](Vertex v) {
        if (common[v]++ == 0) met.push_back(v);
      });
    });
    for (const Vertex v : met) {
      const std::uint32_t difference =
          difference_of(graph.degree(u) + 1, graph.degree(v) + 1, std::exchange(common[v], 0));
      if (taken[v] || difference > 2 * guess || !(is_hub(v) || adjacent(graph, u, v))) continue;
      taken[v] = true;
      labels[v] = u;
    }
  }
  return labels;
}

}  // namespace mmcc
