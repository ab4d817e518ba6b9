// Rounds stored near pairs to a clustering on the CPU.
#pragma once

#include <vector>

#include "metric/balls/near_pairs.hpp"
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

// The same, up to the numbering.
void round_components(Context& context, RoundingState& state, const NearPairs& near);

// Numbers the clusters as the sequential rule makes them. Keys only fall, so that is the order of
// the centres' keys at the time, in whatever order they were really picked.
std::vector<Label> number_clusters(Context& context, const RoundingState& state);

// The same from each vertex's centre, and the keys of the centres that scored more than for
// themselves, in any order.
std::vector<Label> number_clusters(Context& context, std::span<const Vertex> centres,
                                   std::span<Key> scored);

}  // namespace mmcc
