// Lays the clusters over the best clustering known, which already serves most vertices well, so the
// work stays near the pins. A light vertex that is now above the target goes alone. A heavy one
// gets a cluster from a short search among the vertices that are still free, the neediest first.
#include "bound/exact/completion.hpp"

#include <algorithm>

#include "core/rows.hpp"

namespace mmcc::exact {
namespace {

constexpr std::uint64_t kWorkPerSearch = 10'000'000;
constexpr std::uint64_t kMaxCompletionWork = 300'000'000;
constexpr std::uint64_t kWorkPerScannedVertex = 10;

// So many vertices are first tried against the pinned clusters alone, a few at a time.
constexpr std::size_t kRivals = 8;
constexpr std::size_t kRivalsAtOnce = 4;

class Completer {
 public:
  Completer(Workers& workers, const Pinning& pinning, Partition& incumbent)
      : workers_(workers), pinning_(pinning), graph_(pinning.graph()), partition_(incumbent) {
    const Array<Vertex> overdrawn =
        select(workers.context(), graph_.vertex_count(), [&](Vertex v) { return is_overdrawn(v); });
    doubtful_.assign(overdrawn.begin(), overdrawn.end());
    workers.own().work += kWorkPerScannedVertex * graph_.vertex_count();
  }
  Completer(const Completer&) = delete;
  Completer& operator=(const Completer&) = delete;

  // In reverse order, each move finds its old label in use or the next to be taken.
  ~Completer() {
    for (; !moves_.empty(); moves_.pop_back()) {
      const auto [v, from] = moves_.back();
      partition_.move(v, graph_.neighbours(v), from);
    }
  }

  void lay(std::span<const Vertex> cluster) {
    const Label label = partition_.unused_label();
    std::vector<Label> robbed;
    for (const Vertex v : cluster) {
      robbed.push_back(partition_.label(v));
      move(v, label);
      taken_.insert(v);
    }
    std::ranges::sort(robbed);
    robbed.erase(std::unique(robbed.begin(), robbed.end()), robbed.end());
    for (const Label each : robbed) doubt_members(each);
  }

  std::variant<std::vector<Label>, Vertex> run() {
    const std::uint64_t end = workers_.work() + kMaxCompletionWork;
    std::vector<Vertex> needy = find_needy();
    if (const std::optional<Vertex> rival = find_rival(needy)) return *rival;
    for (; !needy.empty(); needy = find_needy()) {
      const InnerTree tree = search_round(needy.front(), workers_.own());
      if (tree.verdict() != Verdict::kFeasible || workers_.work() > end) return needy.front();
      lay(tree.clusters().front());
    }
    return std::vector<Label>(partition_.labels().begin(), partition_.labels().end());
  }

 private:
  bool is_overdrawn(Vertex v) const { return partition_.disagreements(v) > pinning_.target(); }

  void move(Vertex v, Label to) {
    moves_.emplace_back(v, partition_.label(v));
    partition_.move(v, graph_.neighbours(v), to);
    workers_.own().work += kWorkPerEdge * graph_.degree(v);
  }

  void doubt_members(Label label) {
    partition_.for_each_member(label, [&](Vertex v) { doubtful_.push_back(v); });
  }

  // The heavy vertices above the target, once the light ones have left. A vertex is needier for
  // each neighbour that it has, and twice as much again for each that is taken.
  std::vector<Vertex> find_needy() {
    std::vector<Vertex> heavy;
    while (!doubtful_.empty()) {
      workers_.own().work += kWorkPerEdge * doubtful_.size();
      std::ranges::sort(doubtful_);
      doubtful_.erase(std::unique(doubtful_.begin(), doubtful_.end()), doubtful_.end());
      VertexSet left;
      for (const Vertex v : std::exchange(doubtful_, {})) {
        if (!is_overdrawn(v)) continue;
        if (pinning_.is_heavy(v)) {
          heavy.push_back(v);
        } else {
          left.insert(partition_.label(v));
          move(v, partition_.unused_label());
        }
      }
      for (const Label label : left) doubt_members(label);
    }
    std::erase_if(heavy, [&](Vertex v) { return !is_overdrawn(v); });
    std::vector<std::pair<std::uint64_t, Vertex>> needs;
    for (const Vertex v : heavy) {
      const auto lost =
          std::ranges::count_if(graph_.neighbours(v), [&](Vertex w) { return taken_.contains(w); });
      needs.emplace_back(graph_.degree(v) + 2 * lost, v);
      workers_.own().work += 3 * kWorkPerEdge * graph_.degree(v);
    }
    std::ranges::sort(needs, std::greater{});
    needs.erase(std::unique(needs.begin(), needs.end()), needs.end());
    for (const auto& [need, v] : needs) doubtful_.push_back(v);
    return doubtful_;
  }

  InnerTree search_round(Vertex v, Workspace& workspace) const {
    InnerTree tree(Pinning(graph_, pinning_.target(), {{v, 0}}, workspace, &taken_), {});
    tree.run_alone(workspace, kWorkPerSearch);
    return tree;
  }

  // A vertex that the pinned clusters themselves leave without one. It makes a better pin than one
  // that only lost to the clusters laid before it.
  std::optional<Vertex> find_rival(std::span<const Vertex> needy) {
    needy = needy.first(std::min(needy.size(), kRivals));
    for (; !needy.empty(); needy = needy.subspan(std::min(needy.size(), kRivalsAtOnce))) {
      std::vector<Verdict> verdicts(std::min(needy.size(), kRivalsAtOnce));
      workers_.run(verdicts.size(), [&](std::size_t i, Workspace& workspace) {
        verdicts[i] = search_round(needy[i], workspace).verdict();
      });
      for (std::size_t i = 0; i < verdicts.size(); ++i) {
        if (verdicts[i] != Verdict::kFeasible) return needy[i];
      }
    }
    return std::nullopt;
  }

  Workers& workers_;
  const Pinning& pinning_;
  const Graph& graph_;
  Partition& partition_;
  std::vector<std::pair<Vertex, Label>> moves_;  // Each with the label that it left.
  VertexSet taken_;               // By the clusters laid so far, which stay as they are.
  std::vector<Vertex> doubtful_;  // All that may be above the target.
};

}  // namespace

std::variant<std::vector<Label>, Vertex> complete(Workers& workers, const Pinning& pinning,
                                                  const Clusters& clusters, Partition& incumbent) {
  Completer completer(workers, pinning, incumbent);
  for (const auto& cluster : clusters) completer.lay(cluster);
  return completer.run();
}

}  // namespace mmcc::exact
