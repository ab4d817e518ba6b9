// The near pairs, stored from both ends so that a ball is one row.
#pragma once

#include "metric/join.hpp"

namespace mmcc {

struct NearClass {
  ClassId id;
  std::uint32_t difference;  // |N[u] Δ N[v]|
};

// For each class, the other classes within the radius, in no fixed order.
using NearPairs = Rows<NearClass>;

NearPairs find_near_pairs(Context& context, const JoinTask& task);

}  // namespace mmcc
