// Finds every pair of classes within a radius, which must be below 1, by counting their common
// neighbours. Small neighbourhoods are cheapest by wedges and large ones by bits, so the classes,
// which are in order of size, are split in two where the predicted work is least. Every route gives
// the same pairs.
#include "metric/join/join.hpp"

#include <algorithm>
#include <cassert>
#include <chrono>
#include <cmath>
#include <limits>

namespace mmcc {
namespace {

// Work is in wedges of the sparse route. These are the costs of its other steps, of a visit to a
// stripe, and of a pair in a tile beyond its words.
constexpr double kListCost = 12;
constexpr double kStripeVisitCost = 40;
constexpr double kTilePairCost = 0.5;

// A stripe is slower in step with how far it outgrows the cache, and unusable beyond the limit.
constexpr double kCacheBytes = 1 << 20;
constexpr double kMaxStripeBytes = 8 << 20;
// About this part of all tokens have a row in a stripe of large classes.
constexpr double kUsedStripeShare = 0.5;

// Bit rows may take this many times the adjacency's memory, or else this many bytes. Under a stated
// limit they get only the room of the index that they replace.
constexpr double kDenseMemoryRatio = 8;
constexpr double kDenseMemoryAllowance = 64e6;

// With fewer edges than n² divided by this, the tiles cannot win and are not priced.
constexpr double kMaxDenseSparsity = 1024;

constexpr double kNever = std::numeric_limits<double>::infinity();

struct Plan {
  Route route;
  ClassId sparse_below;
};

class CostModel {
 public:
  CostModel(const JoinTask& task, bool limited)
      : task_(task), limited_(limited), n_(task.graph.vertex_count()) {
    const Classes& classes = task.classes;
    tokens_before_.push_back(0);
    for (ClassId x = 0; x < classes.count(); ++x) {
      tokens_before_.push_back(tokens_before_.back() + classes.sizes[x]);
      squares_ += static_cast<double>(classes.sizes[x]) * classes.sizes[x] * classes.weight(x);
    }
  }

  // The work of a stripe's worth of rows.
  double cost(Route route, ClassRange rows) const {
    const ClassId first = task_.classes.window_begin(rows.begin, task_.radius);
    const double own_tokens = tokens_before_[rows.end] - tokens_before_[rows.begin];
    const double window_tokens = tokens_before_[rows.end] - tokens_before_[first];
    const double window = rows.end - first;
    const double speed = words_per_wedge(task_.tuning.instructions);
    if (route == Route::kSparse) {
      // As if tokens were drawn at random in proportion to their degrees.
      const double all_tokens = 2 * static_cast<double>(task_.graph.edge_count()) + n_;
      const double list_length =
          (window_tokens - own_tokens / 2) * squares_ / all_tokens / all_tokens;
      return own_tokens * (kListCost + list_length);
    }
    if (route == Route::kSliced) {
      const double bytes = n_ * kStripeRows / 8;
      if (bytes > kMaxStripeBytes) return kNever;
      const double token_cost =
          kStripeWords / speed + std::max(1.0, kUsedStripeShare * bytes / kCacheBytes);
      return window_tokens * token_cost + window * kStripeVisitCost;
    }
    const double adjacency_bytes =
        2.0 * sizeof(Vertex) * static_cast<double>(task_.graph.edge_count());
    if (n_ / 8 * task_.classes.count() >
        (limited_ ? adjacency_bytes
                  : std::max(kDenseMemoryAllowance, kDenseMemoryRatio * adjacency_bytes))) {
      return kNever;
    }
    const double count = rows.end - rows.begin;
    return count * (window - count / 2) * (kTilePairCost + std::ceil(n_ / 64) / speed);
  }

 private:
  const JoinTask& task_;
  bool limited_;
  double n_;
  double squares_ = 0;
  std::vector<double> tokens_before_;
};

Plan choose_plan(const JoinTask& task, bool limited) {
  const ClassId count = task.classes.count();
  Plan best{Route::kSparse, count};
  if (task.share != nullptr || !may_use_bits(task.graph.vertex_count(), task.graph.edge_count())) {
    return best;
  }
  const CostModel model(task, limited);
  double best_saving = 0;
  for (const Route route : {Route::kSliced, Route::kDense}) {
    double saving = 0;
    for (ClassId end = count; end != 0;) {
      const ClassRange rows{end - std::min<ClassId>(end, kStripeRows), end};
      saving += model.cost(Route::kSparse, rows) - model.cost(route, rows);
      end = rows.begin;
      if (saving <= best_saving) continue;
      best_saving = saving;
      best = {route, end};
    }
  }
  return best;
}

}  // namespace

// Too many vertices rule out the stripes, and then the tiles need a fair share of all pairs.
bool may_use_bits(Vertex vertex_count, std::uint64_t edge_count) {
  const double n = vertex_count;
  return n * kStripeRows / 8 <= kMaxStripeBytes ||
         static_cast<double>(edge_count) >= n * n / kMaxDenseSparsity;
}

void run_rows(Context& context, const JoinTask& task, std::size_t count, std::size_t grain,
              const std::function<void(std::size_t, std::size_t, int)>& body) {
  if (task.sample == nullptr) return context.run_ranges(count, grain, body);
  // A few pieces for each thread, so that all are busy for most of the time.
  constexpr std::size_t kMinPiecesPerThread = 4;
  const std::size_t pieces = (count + grain - 1) / grain;
  const std::size_t picks = std::min(
      pieces, std::max(pieces / task.sample->stride, kMinPiecesPerThread * context.threads()));
  const auto start = std::chrono::steady_clock::now();
  context.run_ranges(picks, 1, [&](std::size_t pick, std::size_t, int worker) {
    const std::size_t begin = (2 * pick + 1) * pieces / (2 * picks) * grain;
    body(begin, std::min(count, begin + grain), worker);
  });
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  task.sample->seconds_left_out +=
      taken.count() * static_cast<double>(pieces - picks) / static_cast<double>(picks);
}

void join(Context& context, const JoinTask& task, const PairSink& sink) {
  context.progress().stage = "near pairs";
  const ClassRange rows = task.rows.value_or(ClassRange{0, task.classes.count()});
  assert(rows.begin <= rows.end && rows.end <= task.classes.count());
  assert(task.radius.numerator < task.radius.denominator);
  if (rows.begin == rows.end) return;
  if (task.sampling != nullptr) return sampled_join(context, task, rows, sink);
  const Plan plan = task.tuning.route ? Plan{*task.tuning.route, task.tuning.sparse_below}
                                      : choose_plan(task, context.memory_budget().has_value());
  const ClassId split =
      plan.route == Route::kSparse ? rows.end : std::clamp(plan.sparse_below, rows.begin, rows.end);
  if (split != rows.begin) sparse_join(context, task, {rows.begin, split}, sink);
  if (split != rows.end) {
    (plan.route == Route::kDense ? dense_join : sliced_join)(context, task, {split, rows.end},
                                                             sink);
  }
}

}  // namespace mmcc
