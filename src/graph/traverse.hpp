// Passes over a graph's vertices and closed neighbourhoods.
#pragma once

#include <algorithm>

#include "core/rows.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Runs body(u) for each vertex in parallel, in tasks sized for a walk over the neighbours.
template <typename Body>
void for_each_vertex(Context& context, const Graph& graph, Body body) {
  context.run_ranges(graph.vertex_count(), row_grain(graph.vertex_count(), 2 * graph.edge_count()),
                     [&](std::size_t begin, std::size_t end, int) {
                       for (auto u = static_cast<Vertex>(begin); u < end; ++u) body(u);
                     });
}

// Visits u, then its neighbours.
template <typename Visit>
void for_each_closed(const Graph& graph, Vertex u, Visit visit) {
  visit(u);
  for (const Vertex w : graph.neighbours(u)) visit(w);
}

inline bool adjacent(const Graph& graph, Vertex u, Vertex v) {
  if (graph.degree(u) > graph.degree(v)) std::swap(u, v);
  return std::ranges::binary_search(graph.neighbours(u), v);
}

// |N[u] Δ N[v]|
inline std::uint64_t difference(const Graph& graph, Vertex u, Vertex v) {
  if (u == v) return 0;
  const auto a = graph.neighbours(u);
  const auto b = graph.neighbours(v);
  std::uint64_t shared = adjacent(graph, u, v) ? 2 : 0;
  for (auto i = a.begin(), j = b.begin(); i != a.end() && j != b.end();) {
    const Vertex least = std::min(*i, *j);
    shared += *i == *j ? 1 : 0;
    if (*i == least) ++i;
    if (*j == least) ++j;
  }
  return a.size() + b.size() + 2 - 2 * shared;
}

inline Vertex max_degree(const Graph& graph) {
  Vertex largest = 0;
  for (Vertex u = 0; u < graph.vertex_count(); ++u) largest = std::max(largest, graph.degree(u));
  return largest;
}

}  // namespace mmcc
