// Brings costly vertices down to a cap in one step.
#pragma once

#include "search/norms/goal.hpp"

namespace mmcc::norms {

// Each vertex above the cap takes its most alike neighbours into its cluster, until it is within
// the cap. Those may then pass it. One move at a time would be quadratic round a hub.
std::vector<Label> gather_to_cap(const CostModel& model, const Solution& start, Cost cap);

}  // namespace mmcc::norms
