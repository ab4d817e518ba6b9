// Seeded synthetic graphs. The same options give the same edges on every platform and thread count.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mmcc/evaluate.hpp"
#include "mmcc/graph.hpp"

namespace mmcc {

// Vertex ids are shuffled, so they say nothing about the structure.
struct Generated {
  Vertex vertex_count = 0;
  std::vector<Edge> edges;   // Each once, with u < v, in increasing order.
  std::vector<Label> truth;  // Each vertex's clique. Empty for R-MAT.
};

// Cliques with edges missing, plus random edges. The last clique may be smaller.
struct PlantedOptions {
  Vertex vertices = 1000;
  Vertex clique_size = 20;
  double keep = 0.85;  // The probability that a clique's edge is there.
  double noise = 2;    // Random edges drawn for each vertex.
  std::uint64_t seed = 1;
};

// R-MAT (Chakrabarti, Zhan and Faloutsos, 2004) with (a, b, c) = (0.57, 0.19, 0.19).
struct RmatOptions {
  int scale = 10;        // There are 2^scale vertices, some of them isolated.
  int edge_factor = 10;  // Edges drawn for each vertex.
  std::uint64_t seed = 1;
};

// A few cliques whose sizes differ by at most one, with pairs flipped at random.
struct DenseOptions {
  Vertex vertices = 8192;
  Vertex cliques = 8;
  double flip = 0.1;                     // The probability that a pair is flipped.
  std::optional<std::uint64_t> flips{};  // In place of flip: exactly this many pairs.
  std::uint64_t seed = 1;
};

// Each throws UsageError for an option out of range.
Generated generate_planted(const PlantedOptions& options);
Generated generate_rmat(const RmatOptions& options);
Generated generate_dense(const DenseOptions& options);

inline Graph graph_of(const Generated& generated, int threads = 0) {
  return {generated.vertex_count, generated.edges, threads};
}

// Each vertex joined to reach on either side: nothing but ties, which take the most rounds.
Graph ring_lattice(Vertex n, Vertex reach);

}  // namespace mmcc
