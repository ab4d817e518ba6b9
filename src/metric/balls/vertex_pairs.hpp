// Expands the near pairs of classes into near pairs of vertices.
#pragma once

#include <functional>
#include <span>

#include "metric/balls/near_pairs.hpp"
#include "mmcc/metric.hpp"

namespace mmcc {

// Hands over the pairs u < v one u at a time, in order, so that they need not all fit in memory.
void for_each_vertex_pair(Context& context, const Classes& classes, const BallSource& ball_of,
                          Fraction radius,
                          const std::function<void(std::span<const NearPair>)>& consume);

std::uint64_t count_twin_pairs(const Classes& classes, Fraction radius);

}  // namespace mmcc
