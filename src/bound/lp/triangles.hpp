// The triangle inequalities that an n x n matrix x breaks: finding them, and mending them.
// Both functions give up with nothing when the context is cancelled.
#pragma once

#include <optional>
#include <vector>

#include "core/context.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// x(u, v) <= x(u, via) + x(via, v), with u < v.
struct LpTriangle {
  Vertex u;
  Vertex v;
  Vertex via;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  friend auto operator<=>(const LpTriangle&, const LpTriangle&) = default;
};

// For each pair, the triangle that is broken most, if by more than tolerance; in increasing order.
// Only triangles with an edge as a short side count: they hold x below every path of edges.
std::optional<std::vector<LpTriangle>> broken_triangles(Context& context, const Graph& graph,
                                                        const std::vector<double>& x,
                                                        double tolerance);

// Shortest paths along edges of length x, capped at 1. Lengths are first cut to multiples of 2^-40,
// so every sum of distances here and in lp_cost() is exact.
std::optional<std::vector<double>> path_closure(Context& context, const Graph& graph,
                                                const std::vector<double>& x);

// The largest y(u).
double lp_cost(const Graph& graph, const std::vector<double>& distances);

}  // namespace mmcc
