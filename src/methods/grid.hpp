// The grid of a sweep, and its best point.
#pragma once

#include <vector>

#include "metric/radii.hpp"
#include "mmcc/sweep.hpp"

namespace mmcc {

// Never empty. Its last point holds its largest radius.
std::vector<Radii> make_grid(const SweepOptions& options);

SweepPoint best_point(const std::vector<SweepPoint>& points);

}  // namespace mmcc
