// The sparse route (Corollary 1 of the paper). Each class walks the index lists of its tokens and
// counts how often it meets each earlier class in its degree window. Memory follows the edges.
#include <algorithm>
#include <memory>

#include "graph/traverse.hpp"
#include "metric/join.hpp"
#include "metric/token_index.hpp"

namespace mmcc {
namespace {

constexpr std::size_t kBatchPairs = 1U << 13;
constexpr std::size_t kShortList = 16;

// One thread's scratch space. Counters and marks are zero between rows.
class Prober {
 public:
  Prober(const JoinTask& task, const TokenIndex& index)
      : task_(task),
        index_(index),
        meetings_(task.classes.count(), 0),
        met_(task.classes.count() + std::size_t{1}),
        marks_(index.omitted.items.empty() ? 0 : task.graph.vertex_count(), 0) {}

  std::vector<ClassPair>& pairs() { return pairs_; }

  // Appends the near pairs of x with earlier classes.
  void probe(ClassId x) {
    const Classes& classes = task_.classes;
    const std::size_t met_count = count_meetings(x, classes.window_begin(x, task_.radius));
    const std::size_t candidates = keep_candidates(met_count);
    const std::uint32_t size = classes.sizes[x];
    bool marked = false;
    for (const ClassId y : std::span(met_.data(), candidates)) {
      std::uint32_t common = std::exchange(meetings_[y], 0);
      const std::uint32_t other = classes.sizes[y];
      const auto near = [&](std::uint32_t shared) {
        return within(distance_of(size, other, difference_of(size, other, shared)), task_.radius);
      };
      if (const auto omitted = index_.omitted[y]; !omitted.empty()) {
        const auto most = common + static_cast<std::uint32_t>(omitted.size());
        if (!near(std::min(most, size))) continue;
        if (!std::exchange(marked, true)) mark(x, 1);
        for (const Vertex w : omitted) common += marks_[w];
      }
      if (near(common)) pairs_.push_back({x, y, difference_of(size, other, common)});
    }
    if (marked) mark(x, 0);
  }

  // Requests from memory what the rows after x will need, one link of the chain for each.
  void prefetch(ClassId x) const {
    const Classes& classes = task_.classes;
    if (x + 3 >= classes.count() || classes.sizes[x + 3] > 4 * kShortList) return;
    const Graph& graph = task_.graph;
    const Rows<ClassId>& holders = index_.holders;
    __builtin_prefetch(graph.neighbours(classes.leader(x + 3)).data());
    for (const Vertex w : graph.neighbours(classes.leader(x + 2))) {
      __builtin_prefetch(&holders.offsets[w]);
    }
    for (const Vertex w : graph.neighbours(classes.leader(x + 1))) {
      __builtin_prefetch(holders.items.data() + holders.offsets[w]);
    }
  }

 private:
  // Counts meetings with the classes in [first, x), and lists those in met_.
  std::size_t count_meetings(ClassId x, ClassId first) {
    std::uint32_t* meetings = meetings_.data();
    ClassId* met = met_.data();
    for_each_closed(task_.graph, task_.classes.leader(x), [&](Vertex w) {
      const std::span<const ClassId> holders = index_.holders[w];
      const ClassId* at = holders.data();
      const ClassId* end = at + holders.size();
      if (holders.size() > kShortList && *at < first) at = std::lower_bound(at, end, first);
      for (; at != end && *at < x; ++at) {
        const ClassId y = *at;
        *met = y;
        met += meetings[y]++ == 0 ? 1 : 0;
      }
    });
    return static_cast<std::size_t>(met - met_.data());
  }

  // Most classes are met once or twice, by chance. Drops them without a branch.
  std::size_t keep_candidates(std::size_t met_count) {
    std::uint32_t* meetings = meetings_.data();
    const std::uint8_t* min_meetings = index_.min_meetings.data();
    std::size_t kept = 0;
    for (const ClassId y : std::span(met_.data(), met_count)) {
      const std::uint32_t keep = meetings[y] >= min_meetings[y] ? 1 : 0;
      meetings[y] *= keep;
      met_[kept] = y;
      kept += keep;
    }
    return kept;
  }

  void mark(ClassId x, std::uint8_t value) {
    std::uint8_t* marks = marks_.data();
    for_each_closed(task_.graph, task_.classes.leader(x), [=](Vertex w) { marks[w] = value; });
  }

  const JoinTask& task_;
  const TokenIndex& index_;
  Array<std::uint32_t> meetings_;
  Array<ClassId> met_;
  Array<std::uint8_t> marks_;
  std::vector<ClassPair> pairs_;
};

}  // namespace

void sparse_join(Context& context, const JoinTask& task, const PairSink& sink) {
  const TokenIndex index = build_token_index(context, task);
  const std::size_t count = task.classes.count();
  const std::size_t grain = std::clamp<std::size_t>(count / 256 / context.threads(), 16, 512);
  std::vector<std::unique_ptr<Prober>> probers(context.threads());
  // The largest classes go first, so that no long task is left for the end.
  context.run_ranges(count, grain, [&](std::size_t begin, std::size_t end, int worker) {
    if (!probers[worker]) probers[worker] = std::make_unique<Prober>(task, index);
    Prober& prober = *probers[worker];
    for (auto x = static_cast<ClassId>(count - end); x < count - begin; ++x) {
      prober.prefetch(x);
      prober.probe(x);
      if (prober.pairs().size() >= kBatchPairs || x + 1 == count - begin) {
        sink(prober.pairs(), worker);
        prober.pairs().clear();
      }
    }
  });
}

}  // namespace mmcc
