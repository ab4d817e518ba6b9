#include "mmcc/sweep.hpp"

#include <fmt/core.h>

#include "backend/metric_store.hpp"
#include "cluster/grid.hpp"
#include "mmcc/error.hpp"

namespace mmcc {

std::vector<Radii> make_grid(const SweepOptions& options) {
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
  return std::ranges::min(points, {}, [](const SweepPoint& point) {
    return std::pair(point.max_disagreement, point.total_disagreement);
  });
}

Sweep sweep(const Graph& graph, const SweepOptions& options, const RunOptions& run) {
  Context context(run);
  const std::vector<Radii> grid = make_grid(options);
  const Classes classes = make_classes(context, graph);
  const auto store =
      make_metric_store(context, {graph, classes, fraction(grid.back().reach())}, grid.front().r1);
  Sweep result;
  result.points = store->sweep(grid);
  result.best = best_point(result.points);
  result.backend = store->backend();
  return result;
}

}  // namespace mmcc
