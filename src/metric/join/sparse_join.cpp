// The sparse route (Corollary 1 of the paper). Each class walks the index lists of its tokens and
// counts its overlap with each earlier class in its degree window. The work follows the wedges,
// less those through hubs, which the prefix filter leaves out. Memory follows the edges.
#include <algorithm>
#include <cassert>
#include <memory>

#include "graph/traverse.hpp"
#include "metric/join/index_blocks.hpp"
#include "metric/join/overlap_counts.hpp"

namespace mmcc {
namespace {

// Larger rows overlap their own cache misses.
constexpr std::uint32_t kMaxPrefetchedSize = 64;

// How early a candidate's filtered tokens are requested.
constexpr std::size_t kCandidatesAhead = 4;

// Rows differ widely in cost, so each thread gets many tasks. The least size pays for handing a
// task out, and the greatest keeps the threads level at the end.
constexpr std::size_t kSparseTasksPerThread = 256;
constexpr std::size_t kMinSparseGrain = 16;
constexpr std::size_t kMaxSparseGrain = 512;

// Whether common reaches required_common(), without its division.
struct NearTest {
  explicit NearTest(Fraction radius)
      : per_token(radius.denominator - radius.numerator),
        per_common(per_token + radius.denominator) {}

  bool operator()(std::uint32_t total, std::uint32_t common) const {
    return common * per_common >= total * per_token;
  }

  std::uint64_t per_token;
  std::uint64_t per_common;
};

// One thread's scratch space. Marks are zero between rows.
class Prober {
 public:
  Prober(const JoinTask& task, const IndexBlock& index)
      : task_(task),
        index_(index),
        counter_(index.holders, task.classes.count()),
        marks_(index.left_out != nullptr ? task.graph.vertex_count() : 0, 0) {}

  // The earlier classes of the block that are near x, whose window must reach it.
  std::span<const NearClass> probe(ClassId x) {
    prefetch(x);
    const Classes& classes = task_.classes;
    const Vertex u = classes.leader(x);
    const std::uint32_t size = classes.sizes[x];
    if (!task_.holds(u)) return {};
    const ClassRange block = index_.classes;
    const ClassId first = std::max(block.begin, classes.window_begin(x, task_.radius));
    const bool filtered = index_.left_out != nullptr;
    const std::uint32_t threshold =
        filtered ? index_.min_overlaps[first - block.begin] : smallest_partner(size, task_.radius);
    std::span<Overlap> candidates =
        counter_.count(u, task_.graph.neighbours(u), {first, std::min(x, block.end)}, threshold);
    if (filtered) candidates = add_left_out(u, size, candidates);
    if (near_.size() < candidates.size()) near_.resize(candidates.size());
    NearClass* out = near_.data();
    const NearTest is_near = is_near_;
    const std::uint32_t* const sizes = classes.sizes.data();
    for (const auto [y, common] : candidates) {
      assert(common <= std::min(size, sizes[y]));
      *out = {y, difference_of(size, sizes[y], common)};
      out += is_near(size + sizes[y], common) ? 1 : 0;
    }
    return {near_.data(), out};
  }

 private:
  using Overlap = OverlapCounter::Overlap;

  // Drops the candidates that their tokens outside the index could not make near, and counts those
  // tokens for the rest. Which they are cannot be predicted, so the first loop has no branch.
  std::span<Overlap> add_left_out(Vertex u, std::uint32_t size, std::span<Overlap> candidates) {
    const Rows<Vertex>& left_out = *index_.left_out;
    const std::uint32_t* const sizes = task_.classes.sizes.data();
    const std::uint64_t* const offsets = left_out.offsets.data();
    const NearTest is_near = is_near_;
    std::size_t kept = 0;
    std::uint32_t any_left_out = 0;
    for (const Overlap overlap : candidates) {
      const auto more = static_cast<std::uint32_t>(offsets[overlap.id + 1] - offsets[overlap.id]);
      const std::uint32_t keeps =
          is_near(size + sizes[overlap.id], std::min(overlap.count + more, size)) ? 1 : 0;
      candidates[kept] = overlap;
      kept += keeps;
      any_left_out |= more * keeps;
    }
    candidates = candidates.first(kept);
    if (any_left_out == 0) return candidates;
    mark(u, 1);
    const std::uint8_t* const marks = marks_.data();
    for (std::size_t i = 0; i < kept; ++i) {
      __builtin_prefetch(left_out[candidates[std::min(i + kCandidatesAhead, kept - 1)].id].data());
      std::uint32_t common = candidates[i].count;
      for (const Vertex w : left_out[candidates[i].id]) common += marks[w];
      candidates[i].count = common;
    }
    mark(u, 0);
    return candidates;
  }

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
  const IndexBlock& index_;
  NearTest is_near_{task_.radius};
  OverlapCounter counter_;
  Array<std::uint8_t> marks_;
  std::vector<NearClass> near_;
};

void probe_block(Context& context, const JoinTask& task, const IndexBlock& index, ClassRange rows,
                 const PairSink& sink) {
  const std::size_t count = rows.end - rows.begin;
  const std::size_t grain = std::clamp(count / kSparseTasksPerThread / context.threads(),
                                       kMinSparseGrain, kMaxSparseGrain);
  std::vector<std::unique_ptr<Prober>> probers(context.threads());
  // The largest classes go first, so that no long task is left for the end.
  run_rows(context, task, count, grain, [&](std::size_t begin, std::size_t end, int worker) {
    if (!probers[worker]) probers[worker] = std::make_unique<Prober>(task, index);
    for (auto x = static_cast<ClassId>(rows.end - end); x < rows.end - begin; ++x) {
      if (const auto near = probers[worker]->probe(x); !near.empty()) sink(x, near, worker);
    }
  });
}

// The rows that have a class of the block in their window. Windows only move up.
ClassRange rows_reaching(const JoinTask& task, ClassRange rows, ClassRange block) {
  const ClassId begin = std::max(rows.begin, block.begin);
  ClassId low = begin;
  for (ClassId high = rows.end; low < high;) {
    const ClassId middle = low + (high - low) / 2;
    if (task.classes.window_begin(middle, task.radius) < block.end) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {begin, low};
}

}  // namespace

void sparse_join(Context& context, const JoinTask& task, ClassRange rows, const PairSink& sink) {
  IndexBlocks blocks(context, task, {task.classes.window_begin(rows.begin, task.radius), rows.end});
  for (std::size_t block = 0; block < blocks.count(); ++block) {
    const IndexBlock index = blocks.build(block);
    probe_block(context, task, index, rows_reaching(task, rows, index.classes), sink);
  }
}

}  // namespace mmcc
