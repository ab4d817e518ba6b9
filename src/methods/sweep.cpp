// sweep(): the outcome of the rounding at each point of a grid of radii with r1 ≤ r2, for the exact
// metric or the LP's. If they fit in memory, the near pairs are found once, at the largest radius,
// and serve every point.
#include "mmcc/sweep.hpp"

#include <fmt/core.h>

#include <cassert>

#include "backend/stages.hpp"
#include "methods/grid.hpp"
#include "methods/methods.hpp"
#include "methods/options.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

std::vector<Radii> make_grid(const SweepOptions& options) {
  // The grid has about half the square of this many points, and each is a rounding.
  constexpr std::size_t kMaxRadii = 1000;
  const Fraction step = fraction(options.step);
  std::vector<Radius> radii;
  for (std::uint64_t multiple = 0; multiple < step.denominator; multiple += step.numerator) {
    const Radius radius(static_cast<std::uint32_t>(multiple), step.denominator);
    if (radius > options.max_radius) break;
    radii.push_back(radius);
    if (radii.size() > kMaxRadii) {
      throw UsageError(
          fmt::format("the step is too small: a sweep has at most {} radii", kMaxRadii));
    }
  }
  std::vector<Radii> grid;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    for (std::size_t j = i; j < (options.single ? i + 1 : radii.size()); ++j)
      grid.push_back({radii[i], radii[j]});
  }
  return grid;
}

SweepPoint best_point(const std::vector<SweepPoint>& points) {
  assert(!points.empty());
  return std::ranges::min(points, {}, [](const SweepPoint& point) {
    return std::pair(point.max_disagreement, point.total_disagreement);
  });
}

Sweep sweep(const Graph& graph, const SweepOptions& options, const RunOptions& run) {
  Context context(run);
  const std::vector<Radii> grid = make_grid(options);
  if (options.method != Method::kMetric && options.method != Method::kLp)
    throw UsageError("the method of a sweep is metric or lp");
  checked_method({.method = options.method, .gap = options.gap}, run);
  Sweep result;
  const auto sweep_store = [&](MetricStore& store) {
    result.points = store.sweep(grid);
    result.best = best_point(result.points);
    result.backend = store.backend();
  };
  const Radius reach = grid.back().reach();
  if (options.method == Method::kLp) {
    const LpSolution solution = solve_lp(context, graph, options.gap.value_or(kDefaultGap));
    context.throw_if_cancelled();
    result.lp = LpRange{solution.lower, solution.upper};
    with_lp_store(context, graph, solution, reach, sweep_store);
  } else {
    Stages stages(context, graph);
    const Classes classes = stages.classes();
    sweep_store(*stages.store({graph, classes, fraction(reach)}, grid.front().r1));
  }
  return result;
}

}  // namespace mmcc
