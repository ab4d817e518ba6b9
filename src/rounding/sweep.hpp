// Many roundings of the same near pairs on the CPU, one for each thread at a time.
#pragma once

#include <span>
#include <vector>

#include "metric/join/join.hpp"
#include "metric/radii.hpp"
#include "mmcc/evaluate.hpp"
#include "mmcc/sweep.hpp"

namespace mmcc {

inline SweepPoint sweep_point(Radii radii, const Evaluation& evaluation) {
  return {radii.r1, radii.r2, evaluation.clusters, evaluation.max_disagreement,
          evaluation.total_disagreement};
}

// The most bytes that sweep_balls() holds besides the balls.
std::uint64_t sweep_memory(const Classes& classes, std::span<const Radii> grid, int threads);

// balls must reach every radius of the grid.
std::vector<SweepPoint> sweep_balls(Context& context, const Graph& graph, const Classes& classes,
                                    Rows<NearClass> balls, std::span<const Radii> grid);

}  // namespace mmcc
