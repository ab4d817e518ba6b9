// Windows and bands only move forward, so one sweep keeps, for each token, the number of classes in
// the window that have it in the index. A row's work is the sum of those numbers over its tokens.
#include "backend/cuda/join_work.hpp"

#include "backend/cuda/bands.hpp"
#include "graph/traverse.hpp"
#include "metric/join/prefix_filter.hpp"
#include "metric/sampling/sampling.hpp"

namespace mmcc {
namespace {

// A sweep looks for a cancellation after this many rows.
constexpr ClassId kRowsPerPoll = 4096;

class WindowSweep {
 public:
  WindowSweep(Context& context, const JoinTask& task, const PrefixFilter& filter)
      : context_(context), task_(task), filter_(filter), holders_(task.graph.vertex_count(), 0) {}

  // The wedges from x to the columns, neither end of which may be before that of the last call.
  std::uint64_t wedges(ClassId x, gpu::Span columns) {
    if (x % kRowsPerPoll == 0) context_.throw_if_cancelled();
    for (; held_.begin < std::min(held_.end, columns.begin); ++held_.begin)
      for_each_kept(held_.begin, [&](Vertex w) { --holders_[w]; });
    held_ = {columns.begin, std::max(held_.end, columns.begin)};
    for (; held_.end < columns.end; ++held_.end)
      for_each_kept(held_.end, [&](Vertex w) { ++holders_[w]; });
    std::uint64_t sum = 0;
    for_each_closed(task_.graph, task_.classes.leader(x), [&](Vertex w) { sum += holders_[w]; });
    return sum;
  }

 private:
  template <typename Visit>
  void for_each_kept(ClassId y, Visit visit) const {
    const Vertex own = task_.classes.leader(y);
    const auto visit_kept = [&](Vertex w) {
      if (!filter_.any() || w == own || filter_.levels[w] <= filter_.cuts[y]) visit(w);
    };
    if (task_.sampling == nullptr) return for_each_closed(task_.graph, own, visit_kept);
    for (const Vertex w : task_.sampling->samples[y]) visit_kept(w);
  }

  Context& context_;
  const JoinTask& task_;
  const PrefixFilter& filter_;
  Array<std::uint32_t> holders_;
  gpu::Span held_{0, 0};
};

}  // namespace

JoinWork count_join_work(Context& context, const JoinTask& task) {
  const Classes& classes = task.classes;
  const ClassRange rows = task.rows.value_or(ClassRange{0, classes.count()});
  const PrefixFilter filter = choose_prefix_filter(context, task, {0, rows.end});
  const auto windows = tabulate<ClassId>(context, classes.count(), [&](std::size_t x) {
    return classes.window_begin(static_cast<ClassId>(x), task.radius);
  });
  JoinWork work;
  const auto count_wedges = [&] {
    WindowSweep sweep(context, task, filter);
    for (ClassId x = rows.begin; x < rows.end; ++x)
      work.wedges_before.push_back(work.wedges_before.back() + sweep.wedges(x, {windows[x], x}));
  };
  const auto count_blocks = [&] {
    WindowSweep sweep(context, task, filter);
    for (const gpu::Block& band : gpu::cut_bands({rows.begin, rows.end}, classes.sizes, windows)) {
      work.cells += band.cells();
      for (ClassId x = band.rows.begin; x < band.rows.end; ++x)
        work.products += sweep.wedges(x, band.columns);
    }
  };
  // The two sweeps share nothing, so they run side by side.
  context.run_ranges(2, 1, [&](std::size_t begin, std::size_t end, int) {
    if (begin == 0) count_wedges();
    if (end == 2) count_blocks();
  });
  return work;
}

}  // namespace mmcc
