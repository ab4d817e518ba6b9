// frontier(): the least total under caps that rise by a fixed factor, from the least maximum to
// that of the least total. Each cap starts from the clustering of the one before.
#include "mmcc/frontier.hpp"

#include <cmath>

#include "methods/options.hpp"
#include "methods/trade_offs.hpp"

namespace mmcc {
namespace {

constexpr int kFrontierSteps = 8;

FrontierPoint point_of(const CostModel& model, const norms::Solution& solution) {
  const Objective objective = summarise_costs(model, solution.costs, 1);
  std::vector<bool> used(solution.labels.size() + 1);
  for (const Label label : solution.labels) used[label] = true;
  return {.cap = objective.worst,
          .total = objective.total,
          .clusters = static_cast<std::uint32_t>(std::ranges::count(used, true))};
}

// Keeps only the points that no other beats on both counts.
void prune(std::vector<FrontierPoint>& points) {
  std::ranges::stable_sort(
      points, {}, [](const FrontierPoint& each) { return std::pair(each.cap, each.total); });
  double least = kMaxNorm;
  std::erase_if(points, [&](const FrontierPoint& each) {
    return each.total >= std::exchange(least, std::min(least, each.total));
  });
}

}  // namespace

Frontier frontier(const Graph& graph, const FrontierOptions& options, const RunOptions& run) {
  const ClusterOptions search{.effort = options.effort,
                              .time_limit = options.time_limit,
                              .seed = options.seed,
                              .norm = 1,
                              .costs = options.costs};
  checked_method(search, run);
  Context context(run);
  TradeOffs ends(context, graph, search);
  norms::Solution last = ends.least_worst();
  const auto lowest = static_cast<double>(last.worst());
  const auto highest = static_cast<double>(ends.least_total().worst());
  Frontier found;
  found.points = {point_of(ends.model(), last), point_of(ends.model(), ends.least_total())};
  Cost tried = -1;
  for (int step = 0; step < kFrontierSteps && 0 < lowest && lowest < highest && !ends.stopped();
       ++step) {
    const Cost cap = std::llround(
        lowest * std::pow(highest / lowest, static_cast<double>(step) / kFrontierSteps));
    if (cap == std::exchange(tried, cap)) continue;
    last = ends.best_for({.cap = cap}, last);
    found.points.push_back(point_of(ends.model(), last));
  }
  prune(found.points);
  found.stopped_early = ends.stopped();
  return found;
}

}  // namespace mmcc
