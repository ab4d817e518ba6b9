// Balls by wedges, as on the sparse route but with no token left out of the index, since a ball has
// later classes as well as earlier ones. A search skips the lists of hubs instead, and looks those
// tokens up only for its candidates. The lists shrink as classes are forgotten.
#include "graph/traverse.hpp"
#include "metric/balls/ball_index.hpp"
#include "metric/join/overlap_counts.hpp"
#include "metric/join/sample_prober.hpp"

namespace mmcc {
namespace {

// One thread's scratch space.
class BallProber {
 public:
  BallProber(const JoinTask& task, const Rows<ClassId>& holders)
      : task_(task), counter_(holders, task.classes.count()) {}

  void probe(ClassId x, Fraction radius, std::vector<NearClass>& ball) {
    const Classes& classes = task_.classes;
    const Vertex u = classes.leader(x);
    const std::uint32_t size = classes.sizes[x];
    // A hub's list is skipped while a near class must still turn up in another.
    std::uint32_t threshold = smallest_partner(size, radius);
    walked_.clear();
    skipped_.clear();
    for (const Vertex w : task_.graph.neighbours(u)) {
      const bool skip = threshold > 1 && task_.graph.degree(w) / kHubRatio > size;
      (skip ? skipped_ : walked_).push_back(w);
      threshold -= skip ? 1 : 0;
    }
    const ClassRange window{classes.window_begin(x, radius), classes.window_end(x, radius)};
    for (auto [y, common] : counter_.count(u, walked_, window, threshold)) {
      if (!skipped_.empty()) {
        const Vertex v = classes.leader(y);
        const std::uint32_t required = required_common(size + classes.sizes[y], radius);
        for (std::size_t left = skipped_.size(); left != 0 && common + left >= required; --left) {
          const Vertex w = skipped_[left - 1];
          common += w == v || adjacent(task_.graph, v, w) ? 1 : 0;
        }
      }
      const std::uint32_t difference = difference_of(size, classes.sizes[y], common);
      if (y != x && within(classes.distance(x, y, difference), radius))
        ball.push_back({y, difference});
    }
  }

 private:
  // A token is a hub if its list is this many times the class's size. Looking it up for each
  // candidate is then likely to cost less than walking the list.
  static constexpr std::uint32_t kHubRatio = 16;

  const JoinTask& task_;
  OverlapCounter counter_;
  std::vector<Vertex> walked_;
  std::vector<Vertex> skipped_;
};

// The lists of every class, from which forgotten ones are dropped as they pile up.
class ListIndex final : public BallIndex {
 public:
  ListIndex(Context& context, const JoinTask& task)
      : task_(task),
        holders_(build_token_index(context, task, {0, task.classes.count()}, PrefixFilter())),
        samplers_(task.sampling == nullptr ? Rows<ClassId>()
                                           : index_samples(context, task, task.classes.count())),
        forgotten_(task.classes.count(), 0),
        dead_entries_(task.graph.vertex_count(), 0),
        workers_(context.threads()) {}

  void find(std::span<const ClassId> classes, Fraction radius, int worker,
            const PairSink& sink) override {
    auto& [exact, sampled, ball] = workers_[worker];
    for (const ClassId x : classes) {
      ball.clear();
      if (task_.sampling == nullptr) {
        if (!exact) exact.emplace(task_, holders_);
        exact->probe(x, radius, ball);
      } else {
        if (!sampled) sampled.emplace(task_, samplers_, holders_);
        sampled->probe(x, task_.classes.count(), radius, ball);
      }
      std::erase_if(ball, [&](NearClass other) { return forgotten_[other.id] != 0; });
      if (!ball.empty()) sink(x, ball, worker);
    }
  }

  void forget(std::span<const ClassId> classes) override {
    for (const ClassId x : classes) forgotten_[x] = 1;
    std::vector<Vertex> touched;
    for (const ClassId x : classes) {
      for_each_closed(task_.graph, task_.classes.leader(x), [&](Vertex w) {
        ++dead_entries_[w];
        if (dead_entries_[w] == live_part(w).size() / kDeadShare + 1) touched.push_back(w);
      });
    }
    for (const Vertex w : touched) {
      const std::span<ClassId> list = live_part(w);
      const auto is_dead = [&](ClassId y) { return forgotten_[y] != 0; };
      std::fill(std::remove_if(list.begin(), list.end(), is_dead), list.end(), kNoClass);
      dead_entries_[w] = 0;
    }
  }

 private:
  // A list is compacted once more than one entry in this many is forgotten.
  static constexpr std::uint32_t kDeadShare = 4;

  struct alignas(64) Worker {
    std::optional<BallProber> exact;
    std::optional<SampleProber> sampled;
    std::vector<NearClass> ball;
  };

  std::span<ClassId> live_part(Vertex w) {
    const std::span<ClassId> list = holders_[w];
    return list.first(std::ranges::lower_bound(list, kNoClass) - list.begin());
  }

  const JoinTask& task_;
  Rows<ClassId> holders_;
  Rows<ClassId> samplers_;
  Array<std::uint8_t> forgotten_;
  Array<std::uint32_t> dead_entries_;
  std::vector<Worker> workers_;
};

}  // namespace

std::unique_ptr<BallIndex> make_list_index(Context& context, const JoinTask& task) {
  return std::make_unique<ListIndex>(context, task);
}

}  // namespace mmcc
