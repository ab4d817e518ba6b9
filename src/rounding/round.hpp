// Rounds stored near pairs to a clustering on the CPU.
#pragma once

#include <vector>

#include "metric/near_pairs.hpp"
#include "metric/radii.hpp"
#include "mmcc/evaluate.hpp"
#include "rounding/state.hpp"

namespace mmcc {

// For each class, a member's score before any cluster is cut.
Array<std::int64_t> initial_scores(Context& context, const Classes& classes, const NearPairs& near,
                                   Radius r1);

// near must reach both radii.
std::vector<Label> round_near_pairs(Context& context, const Classes& classes, const NearPairs& near,
                                    Radii radii);

// Numbers the clusters as the sequential rule makes them. Keys only fall, so that is the order of
// the centres' keys at the time, in whatever order they were really picked.
std::vector<Label> number_clusters(Context& context, const RoundingState& state);

}  // namespace mmcc
