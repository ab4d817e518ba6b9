// The paper's roundings, as starts for the default method.
#pragma once

#include "backend/stages.hpp"
#include "mmcc/cluster.hpp"

namespace mmcc {

// The rounding at the proven radii is within this factor of the optimum.
inline constexpr std::uint64_t kProvenFactor = 40;

// The rounding at the practical radii or, if it sweeps, at the best of a grid that fits a budget.
// Empty if even the proven radii have too many near pairs.
std::optional<Clustering> round_within_budget(Stages& stages, bool sweeps);

// The rounding at the proven radii, whatever it costs.
Clustering round_at_proven_radii(Stages& stages);

}  // namespace mmcc
