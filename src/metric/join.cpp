#include "metric/join.hpp"

#include <cmath>

namespace mmcc {
namespace {

// What the dense route spends on a pair beyond its words, in wedges of the sparse route.
constexpr double kDensePairCost = 0.5;

// Bit rows may take this many times the adjacency's memory, or else this many bytes.
constexpr double kDenseMemoryRatio = 8;
constexpr double kDenseMemoryAllowance = 64e6;

Route choose_route(const JoinTask& task) {
  const double words = std::ceil(task.graph.vertex_count() / 64.0);
  const double adjacency_bytes =
      2.0 * sizeof(Vertex) * static_cast<double>(task.graph.edge_count());
  if (words * sizeof(std::uint64_t) * task.classes.count() >
      std::max(kDenseMemoryAllowance, kDenseMemoryRatio * adjacency_bytes)) {
    return Route::kSparse;
  }
  const JoinWork work = predict_work(task);
  const double pair_cost = kDensePairCost + words / words_per_wedge(task.tuning.instructions);
  return work.window_pairs * pair_cost < work.wedges ? Route::kDense : Route::kSparse;
}

}  // namespace

JoinWork predict_work(const JoinTask& task) {
  const Classes& classes = task.classes;
  JoinWork work{0, 0};
  double tokens = 0;
  double leader_tokens = 0;
  for (ClassId x = 0; x < classes.count(); ++x) {
    const double size = classes.sizes[x];
    work.wedges += size * size / 2 * classes.weight(x);
    work.window_pairs += x - classes.window_begin(x, task.radius);
    tokens += size * classes.weight(x);
    leader_tokens += size;
  }
  // Only wedges with a leader at both ends are counted.
  if (tokens > 0) work.wedges *= (leader_tokens / tokens) * (leader_tokens / tokens);
  return work;
}

void join(Context& context, const JoinTask& task, const PairSink& sink) {
  context.progress().stage = "near pairs";
  const Route route = task.tuning.route ? *task.tuning.route : choose_route(task);
  (route == Route::kDense ? dense_join : sparse_join)(context, task, sink);
}

}  // namespace mmcc
