// Rounds near pairs that are spread over the ranks. Every rank makes each call, with the balls of
// its own pairs, and gets the result that one process would.
#pragma once

#include <vector>

#include "metric/join/join.hpp"
#include "metric/radii.hpp"
#include "rounding/state.hpp"

namespace mmcc {

Array<std::int64_t> scores_across_ranks(Context& context, const Classes& classes,
                                        const Rows<NearClass>& balls, Radius r1);

RoundingState round_across_ranks(Context& context, const Classes& classes,
                                 const Rows<NearClass>& balls, Radii radii);

}  // namespace mmcc
