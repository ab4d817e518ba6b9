// The sparse route (Corollary 1 of the paper). Each class walks the index lists of its tokens and
// counts how often it meets each earlier class in its degree window. Memory follows the edges.
#include <algorithm>
#include <memory>

#include "graph/traverse.hpp"
#include "metric/join.hpp"
#include "metric/meetings.hpp"

namespace mmcc {
namespace {

// Larger rows overlap their own cache misses.
constexpr std::uint32_t kMaxPrefetchedSize = 64;

constexpr std::size_t kCandidatesAhead = 4;

struct SparseIndex {
  SparseIndex(Context& context, const JoinTask& task, ClassRange indexed)
      : omissions(choose_omissions(context, task, indexed)),
        holders(build_token_index(context, task, indexed, omissions)) {
    if (!omissions.any()) return;
    min_meetings = tabulate<std::uint32_t>(context, indexed.end, [&](std::size_t x) {
      return min_common(task, static_cast<ClassId>(x)) - omissions.tokens.size(x);
    });
    for (ClassId x = indexed.end - 1; x > 0; --x) {
      min_meetings[x - 1] = std::min(min_meetings[x - 1], min_meetings[x]);
    }
  }

  Omissions omissions;
  Rows<ClassId> holders;
  // With omissions: a class from x on is met at least this often by a later class near it.
  Array<std::uint32_t> min_meetings;
};

// One thread's scratch space. Marks are zero between rows.
class Prober {
 public:
  Prober(const JoinTask& task, const SparseIndex& index)
      : task_(task),
        index_(index),
        counter_(index.holders, task.classes.count()),
        marks_(index.omissions.any() ? task.graph.vertex_count() : 0, 0) {}

  // The earlier classes that are near x.
  std::span<const NearClass> probe(ClassId x) {
    prefetch(x);
    const Classes& classes = task_.classes;
    const Vertex u = classes.leader(x);
    const std::uint32_t size = classes.sizes[x];
    const ClassId first = classes.window_begin(x, task_.radius);
    const bool omissions = index_.omissions.any();
    const std::uint32_t threshold =
        omissions ? index_.min_meetings[first] : smallest_partner(size, task_.radius);
    bool marked = false;
    near_.clear();
    const auto candidates = counter_.count(u, task_.graph.neighbours(u), {first, x}, threshold);
    const Rows<Vertex>& omitted = index_.omissions.tokens;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if (omissions && i + 2 * kCandidatesAhead < candidates.size()) {
        __builtin_prefetch(&classes.sizes[candidates[i + 2 * kCandidatesAhead].id]);
        __builtin_prefetch(&omitted.offsets[candidates[i + 2 * kCandidatesAhead].id]);
        __builtin_prefetch(omitted[candidates[i + kCandidatesAhead].id].data());
      }
      auto [y, common] = candidates[i];
      const std::uint32_t other = classes.sizes[y];
      const auto is_near = [&](std::uint32_t shared) {
        return within(distance_of(size, other, difference_of(size, other, shared)), task_.radius);
      };
      if (omissions && omitted.size(y) != 0) {
        if (!is_near(std::min(common + omitted.size(y), size))) continue;
        if (!std::exchange(marked, true)) mark(u, 1);
        for (const Vertex w : omitted[y]) common += marks_[w];
      }
      if (is_near(common)) near_.push_back({y, difference_of(size, other, common)});
    }
    if (marked) mark(u, 0);
    return near_;
  }

 private:
  // Requests what the rows after x will need, one link of the chain for each.
  [[gnu::always_inline]] void prefetch(ClassId x) const {
    const Classes& classes = task_.classes;
    const Graph& graph = task_.graph;
    if (graph.vertex_count() < kCachedVertices || x + 2 >= classes.count()) return;
    prefetch_neighbours(graph, classes, x);
    if (classes.sizes[x + 2] > kMaxPrefetchedSize) return;
    const std::uint64_t* offsets = index_.holders.offsets.data();
    __builtin_prefetch(offsets + classes.leader(x + 2));
    for (const Vertex w : graph.neighbours(classes.leader(x + 2))) __builtin_prefetch(offsets + w);
    for (const Vertex w : graph.neighbours(classes.leader(x + 1))) {
      __builtin_prefetch(index_.holders.items.data() + offsets[w]);
      __builtin_prefetch(index_.holders.items.data() + offsets[w] + kListBlock - 1);
    }
  }

  void mark(Vertex u, std::uint8_t value) {
    std::uint8_t* marks = marks_.data();
    for_each_closed(task_.graph, u, [=](Vertex w) { marks[w] = value; });
  }

  const JoinTask& task_;
  const SparseIndex& index_;
  MeetingCounter counter_;
  Array<std::uint8_t> marks_;
  std::vector<NearClass> near_;
};

}  // namespace

void sparse_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  const SparseIndex index(context, task,
                          {task.classes.window_begin(rows.begin, task.radius), rows.end});
  const std::size_t count = rows.end - rows.begin;
  const std::size_t grain = std::clamp<std::size_t>(count / 256 / context.threads(), 16, 512);
  std::vector<std::unique_ptr<Prober>> probers(context.threads());
  // The largest classes go first, so that no long task is left for the end.
  context.run_ranges(count, grain, [&](std::size_t begin, std::size_t end, int worker) {
    if (!probers[worker]) probers[worker] = std::make_unique<Prober>(task, index);
    for (auto x = static_cast<ClassId>(rows.end - end); x < rows.end - begin; ++x) {
      if (const auto near = probers[worker]->probe(x); !near.empty()) sink(x, near, worker);
    }
  });
}

}  // namespace mmcc
