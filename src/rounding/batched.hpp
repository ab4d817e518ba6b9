// Rounds without stored pairs, on any back end.
#pragma once

#include <vector>

#include "metric/balls/ball_search.hpp"
#include "mmcc/evaluate.hpp"
#include "rounding/state.hpp"

namespace mmcc {

// state holds the initial scores. No ball of this reach is above its entry in ball_sizes. About
// room bytes of them are held at once, or a single ball if that is larger.
std::vector<Label> round_in_batches(Context& context, RoundingState& state, BallSearch& search,
                                    std::span<const std::uint32_t> ball_sizes, Fraction reach,
                                    std::uint64_t room);

}  // namespace mmcc
