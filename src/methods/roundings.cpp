// A few edges can make very many near pairs: the n legs of a spider are all near each other. So
// each join has a budget of pairs, and one that passes it gives way to one at a smaller radius.
#include "methods/roundings.hpp"

#include "methods/grid.hpp"

namespace mmcc {
namespace {

// Work is in neighbours or near pairs looked at.
constexpr std::uint64_t kSweepWork = 20'000'000;
constexpr std::uint64_t kSweepWorkPerVertex = 30;

// Most points of a grid are far below its largest radius, and read few of the pairs.
constexpr std::uint64_t kPointsPerPairRead = 4;

// Graphs of clear communities have about one near pair for each edge, and meshes up to three.
constexpr std::uint64_t kFreePairs = 1'000'000;
constexpr std::uint64_t kPairsPerEdge = 3;

std::uint64_t pair_budget(const Graph& graph) {
  return kFreePairs + kPairsPerEdge * graph.edge_count();
}

// The finest of a few grids whose evaluations fit the budget; empty if none does.
std::vector<Radii> affordable_grid(const Graph& graph) {
  const std::uint64_t point_work =
      2 * graph.edge_count() + kSweepWorkPerVertex * graph.vertex_count();
  for (const SweepOptions& options :
       {SweepOptions{.step = {1, 20}, .max_radius = {4, 5}},
        SweepOptions{.step = {1, 10}, .max_radius = {4, 5}},
        SweepOptions{.step = {1, 10}, .max_radius = {7, 10}, .single = true}}) {
    if (auto grid = make_grid(options); grid.size() * point_work <= kSweepWork) return grid;
  }
  return {};
}

// The last point of the grid has the largest radii.
std::optional<Clustering> round_at_best_of(Stages& stages, JoinTask task,
                                           std::span<const Radii> grid) {
  Radii radii = grid.back();
  task.radius = fraction(radii.reach());
  task.max_pairs = pair_budget(task.graph);
  if (grid.size() > 1) {
    task.max_pairs = std::min(*task.max_pairs, kPointsPerPairRead * kSweepWork / grid.size());
  }
  try {
    const auto store = stages.store(task, radii.r1);
    if (grid.size() > 1) {
      const SweepPoint point = best_point(store->sweep(grid));
      radii = {point.r1, point.r2};
    }
    return store->round(radii);
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<Clustering> round_within_budget(Stages& stages, bool sweeps) {
  const Graph& graph = stages.graph();
  const std::vector<Radii> swept = sweeps ? affordable_grid(graph) : std::vector<Radii>();
  if (swept.empty()) {
    if (auto found = stages.round_by_groups(practical_radii(), pair_budget(graph))) return found;
  }
  const Classes classes = stages.classes();
  for (const std::vector<Radii>& grid :
       {swept, std::vector{practical_radii()}, std::vector{proven_radii()}}) {
    if (grid.empty()) continue;
    if (auto found = round_at_best_of(stages, {graph, classes, {}}, grid)) return found;
  }
  return std::nullopt;
}

Clustering round_at_proven_radii(Stages& stages) {
  const Classes classes = stages.classes();
  const Radii radii = proven_radii();
  return stages.store({stages.graph(), classes, fraction(radii.reach())}, radii.r1)->round(radii);
}

}  // namespace mmcc
