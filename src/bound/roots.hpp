// Raises the bound by reasoning about one vertex's cluster at a time.
#pragma once

#include <span>
#include <vector>

#include "bound/exact/inner_tree.hpp"
#include "bound/proven.hpp"
#include "mmcc/bound.hpp"

namespace mmcc {

// Raises the bound towards upper, the objective of some clustering, and returns the roots that came
// nearest to raising it further, the best first. suspects are vertices that a search could not
// serve better than upper, which are tried first whatever their degree. Throws Interrupted.
std::vector<Vertex> raise_by_roots(exact::Workers& workers, const Graph& graph, Effort effort,
                                   std::uint32_t upper, std::span<const Vertex> suspects,
                                   Proven& proven);

}  // namespace mmcc
