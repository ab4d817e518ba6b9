// Small graphs for tests.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/generate.hpp"
#include "metric/radii.hpp"
#include "mmcc/graph.hpp"

namespace mmcc::test {

Graph star(Vertex leaves);
Graph complete_bipartite(Vertex left, Vertex right);
Graph cliques(const std::vector<Vertex>& sizes);
Graph cycle_under_hubs(Vertex n, Vertex hubs);  // Each hub joined to the whole cycle.
Graph uniform_graph(Vertex n, double density, std::uint64_t seed);

// The seed picks the shape: uniform, clustered, skewed, or full of interchangeable vertices.
Graph random_graph(Vertex n, std::uint64_t seed);

// Fractions with small denominators, so that many distances fall exactly on them.
Radii random_radii(std::uint64_t seed);

struct NamedGraph {
  std::string name;
  Graph graph;
};

// Shapes with no vertices, no edges, many ties, or a size on the edge of a word or tile.
std::vector<NamedGraph> edge_case_graphs();

// The proven and practical radii, r1 = 0, r2 = 0, r1 > r2, and radii just beside 2/3.
std::vector<Radii> edge_case_radii();

}  // namespace mmcc::test
