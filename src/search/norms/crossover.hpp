// Combines two solutions into one that is at least as good as both.
#pragma once

#include "search/norms/goal.hpp"

namespace mmcc::norms {

// Takes into best each part of other that is no worse.
void cross(Solution& best, const Solution& other, const Goal& goal);

}  // namespace mmcc::norms
