// Quick clusterings for the search to start from, besides the roundings of the metric.
#pragma once

#include <cstdint>
#include <vector>

#include "search/region.hpp"

namespace mmcc {

std::vector<Label> singletons(Vertex count);

// From singletons, keeps merging the worst vertex's cluster with that of its most similar neighbour
// that makes nobody worse off than it. After Heidrich, Irmai and Andres (AISTATS 2024).
std::vector<Label> merge_greedily(Context& context, const Region& region, std::uint64_t max_work,
                                  std::uint32_t good_enough);

// For a guess of the optimum: each vertex of degree above 3 · guess that is still free takes the
// free vertices whose neighbourhoods differ from its own by at most 2 · guess, if they are its
// neighbours or of such a degree too. After Cao, Roche and Su (ESA 2025); no factor is claimed.
std::vector<Label> gather_round_hubs(Context& context, const Graph& graph, std::uint32_t guess,
                                     std::uint64_t max_work);

}  // namespace mmcc
