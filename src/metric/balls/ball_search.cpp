// The CPU's search for balls. One pass of the join gives every class's score and the size of its
// ball, and keeps no pair. Single balls then come from an index of lists, or of bits if that is
// predicted to be quicker. Memory follows the edges, however many pairs are near.
#include "metric/balls/ball_search.hpp"

#include <cassert>
#include <cmath>

#include "metric/balls/ball_index.hpp"

namespace mmcc {
namespace {

// Each thread gets several tasks, since balls differ in cost. A task has at least a panel of
// classes, which the bit index finds at the price of one, and at most enough to hide its overhead.
constexpr std::size_t kSearchTasksPerThread = 8;
constexpr std::size_t kMaxSearchGrain = 256;

// Bits must save half the work, since a panel is often part empty, and take no more room than
// lists.
bool prefers_bits(const JoinTask& task) {
  if (task.sampling != nullptr) return false;
  if (task.tuning.route) return *task.tuning.route != Route::kSparse;
  const double count = task.classes.count();
  const double words = std::ceil(task.graph.vertex_count() / 64.0);
  double wedges = 0;
  for (const double size : task.classes.sizes) wedges += size * size;
  return count * words <= static_cast<double>(task.graph.edge_count()) &&
         2 * count * count * words < wedges * words_per_wedge(task.tuning.instructions);
}

class CpuSearch final : public BallSearch {
 public:
  CpuSearch(Context& context, const JoinTask& task) : context_(context), task_(task) {}

  PairTotals total(Fraction r1, Fraction radius) override {
    assert(within(r1, radius) && within(radius, task_.radius));
    const Classes& classes = task_.classes;
    const std::int64_t full = scaled(r1);
    // Totals for each thread, since atomics would fight over the classes that hubs make near all.
    std::vector<PairTotals> totals(context_.threads());
    for (auto& [gains, ball_sizes] : totals) {
      gains.resize(classes.count());
      ball_sizes.resize(classes.count());
    }
    JoinTask task = task_;
    task.radius = radius;
    join(context_, task, [&](ClassId x, std::span<const NearClass> others, int worker) {
      std::int64_t* gains = totals[worker].gains.data();
      std::uint32_t* ball_sizes = totals[worker].ball_sizes.data();
      const std::int64_t weight = classes.weight(x);
      std::int64_t own = 0;
      for (const auto [y, difference] : others) {
        const std::int64_t gained = gain(full, classes.distance(x, y, difference));
        own += gained * classes.weight(y);
        gains[y] += gained * weight;
        ++ball_sizes[y];
      }
      gains[x] += own;
      ball_sizes[x] += static_cast<std::uint32_t>(others.size());
    });
    for (; totals.size() > 1; totals.pop_back()) {
      for (ClassId x = 0; x < classes.count(); ++x) {
        totals.front().gains[x] += totals.back().gains[x];
        totals.front().ball_sizes[x] += totals.back().ball_sizes[x];
      }
    }
    return std::move(totals.front());
  }

  void find(std::span<const ClassId> classes, Fraction radius, const PairSink& sink) override {
    assert(within(radius, task_.radius));
    BallIndex& built = index();
    const std::size_t grain = std::clamp(
        classes.size() / kSearchTasksPerThread / context_.threads(), kPanelRows, kMaxSearchGrain);
    context_.run_ranges(classes.size(), grain, [&](std::size_t begin, std::size_t end, int worker) {
      built.find(classes.subspan(begin, end - begin), radius, worker, sink);
    });
  }

  void forget(std::span<const ClassId> classes) override { index().forget(classes); }
  void restart() override { index_.reset(); }
  Backend backend() const override { return Backend::kCpu; }

 private:
  // Built late, so that it is not held beside the join's.
  BallIndex& index() {
    if (!index_) index_ = (prefers_bits(task_) ? make_bit_index : make_list_index)(context_, task_);
    return *index_;
  }

  Context& context_;
  JoinTask task_;
  std::unique_ptr<BallIndex> index_;
};

}  // namespace

std::unique_ptr<BallSearch> make_cpu_search(Context& context, const JoinTask& task) {
  return std::make_unique<CpuSearch>(context, task);
}

}  // namespace mmcc
